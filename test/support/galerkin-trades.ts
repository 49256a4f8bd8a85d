// Seeded random trades under the jump and volatility models, with the hard corners over-represented.
import { randomTrade, seeded } from "./trades.js";

function contract(seed, assets, payoff) {
  const trade = randomTrade(seed, assets);
  if (payoff !== "geometric") return trade;
  const { next, normal } = seeded(seed + 500_000);
  const raw = trade.spots.map(() => 0.2 + next());
  const weights = raw.map((weight) => weight / raw.reduce((a, b) => a + b));
  const level = trade.spots.reduce((product, spot, i) => product * spot ** weights[i], 1);
  return { ...trade, payoff, weights, strike: level * Math.exp(0.2 * Math.sqrt(trade.maturity) * normal()) };
}

/** From rare large jumps to frequent small ones, one-sided ones, and jumps that dwarf the diffusion. */
export function randomKouTrade(seed, assets, payoff = "basket") {
  const trade = contract(seed, assets, payoff);
  const { between, pick, next } = seeded(seed + 1_000_000);
  const each = (make) => trade.spots.map(make);
  const group = (name, intensity) => {
    const [least, most] = pick([[2, 10], [5, 30], [20, 80]]); // prettier-ignore
    return {
      [`${name}Intensity`]: intensity(() => between(0.01, 0.25) * least * pick([1, 1, 4])),
      [`${name}UpProbability`]: each(() => pick([0, 1, next(), next(), next(), next()])),
      [`${name}UpRate`]: each(() => between(least, most)),
      [`${name}DownRate`]: each(() => between(least / 2, most)),
    };
  };
  const groups = pick(["own", "market", "both", "both"]);
  const quiet = pick([1, 1, 1, 0.3]);
  return {
    ...trade,
    model: "kou",
    vols: trade.vols.map((vol) => quiet * vol),
    ...(groups !== "market" && group("jump", each)),
    ...(groups !== "own" && group("marketJump", (make) => make())),
  };
}

/** The Feller condition is often broken, and ρ may be −0.95. */
export function randomVolatilityTrade(seed, model, assets, payoff = "basket") {
  const { vols, ...trade } = contract(seed, assets, payoff);
  const { between, pick } = seeded(seed + 2_000_000);
  const each = (make) => vols.map(make);
  const factor = { heston: (vol) => vol ** 2, scott: Math.log }[model] ?? ((vol) => vol);
  const noise = { heston: 1, scott: 1.2 }[model] ?? 0.45;
  return {
    ...trade,
    model,
    [model === "heston" ? "v0" : "y0"]: each(factor),
    kappa: each(() => pick([between(0.2, 1.5), between(1, 4), between(3, 10)])),
    theta: each(() => factor(between(0.12, 0.45))),
    xi: each(() => noise * pick([between(0.01, 0.2), between(0.2, 0.6), between(0.2, 0.6), between(0.6, 1.2)])),
    rho: each(() => pick([between(-0.95, -0.5), between(-0.8, 0), between(-0.5, 0.5)])),
  };
}

/** With its life extended, if need be, until every asset can move enough for a Mellin integral in two dimensions to be short. */
export function lasting(trade) {
  const vols = trade.vols?.map((vol) => Math.max(vol, 0.08));
  const least = Math.min(...(vols ?? trade.y0 ?? trade.v0.map(Math.sqrt)));
  return { ...trade, ...(vols && { vols }), maturity: Math.max(trade.maturity, (0.15 / least) ** 2) };
}
