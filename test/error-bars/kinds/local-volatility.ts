// Local volatility on the ADI grids. The bar is about the fitted model, and so is each truth but that of a displaced smile.
import { price } from "../../../src/index.js";
import { discountFactor } from "../../../src/market/market.js";
import { impliedVols } from "../../../src/market/surface/implied.js";
import { forwardOfQuotes } from "../../../src/market/surface/surface.js";
import { crankNicolson } from "../../support/crank-nicolson.js";
import { black, displacedSurface } from "../../support/displaced.js";
import { resolved } from "../../support/resolved.js";
import { CONTRACTS, noteTerms, raggedMarket } from "../../support/smile-trades.js";
import { seeded, seeds } from "../../support/trades.js";

const NO_QUANTO = { fxVols: undefined, fxCorrelation: undefined, assetRates: undefined };

function european(assets) {
  return (seed) => {
    const { pick, between } = seeded(seed);
    const several = assets > 1 && { payoff: "worst", correlation: 0, tolerance: assets > 2 ? 1e-4 : 2e-5 };
    const terms = { type: "put", strike: between(75, 120), maturity: pick([0.04, 0.2, 0.55, 0.8, 1.7, 3]) };
    return { ...raggedMarket(seed, assets), ...NO_QUANTO, ...terms, ...several };
  };
}

/** A put on the worst of independent assets, from the law that Dupire's equation gives each. */
function byDupire(terms) {
  const [{ market }, { strike, maturity }] = [resolved(terms), terms];
  const cells = market.spots.length > 1 ? 4000 : 1;
  const levels = seeds(cells, 1).map((k) => (k * strike) / cells);
  const above = market.spots.map((_, i) => {
    const forward = forwardOfQuotes(market, i, maturity);
    const vols = impliedVols(market, i, maturity, levels);
    const puts = levels.map((level, k) => black(-1, forward, level, vols[k] * Math.sqrt(maturity)));
    return puts.map((put, k) => 1 - ((put - (puts[k - 1] ?? 0)) * cells) / strike);
  });
  const below = levels.reduce((total, _, k) => total + 1 - above.reduce((all, own) => all * own[k], 1), 0);
  return { price: (discountFactor(market, maturity) * below * strike) / cells, error: 1e-5 };
}

const DISPLACED_VOLS = [0.2, 0.28, 0.24];

function displaced(seed) {
  const { pick, between } = seeded(seed);
  const assets = seed % 4 === 0 ? 3 : 2;
  const market = {
    spots: seeds(assets).map(() => 100),
    volSurface: displacedSurface(DISPLACED_VOLS.slice(0, assets), () => 100),
    correlation: between(-0.3, 0.85),
    rate: 0.04,
    dividends: 0.04,
    method: "combination",
    tolerance: assets > 2 ? 3e-4 : 1e-4,
  };
  const option = { type: pick(["put", "call"]), strike: between(85, 115), maturity: pick([0.3, 1]) };
  const watched = { barrierType: pick(["down-in", "down-out"]), barrier: 80, barrierTimes: "quarterly" };
  const note = {
    ...noteTerms(seed, assets),
    initialSpots: market.spots,
    callTimes: undefined,
    barrierTimes: "quarterly",
  };
  const contracts = [
    { ...option, payoff: pick(["basket", "best", "worst"]) },
    { ...option, payoff: pick(["best", "worst"]), ...pick([watched, { payout: 10 }]) },
    note,
    { ...option, type: "put", exercise: "american", payoff: pick(["basket", "worst"]) },
    note,
  ];
  return { ...market, ...contracts[seed % 5] };
}

/** Each price is twice a lognormal one, less 100. So levels move halfway to 100, and what is paid per unit doubles. */
function byLognormals({ volSurface: _, ...terms }) {
  const flat = { ...terms, vols: terms.spots.map((_, i) => DISPLACED_VOLS[i] / 2), method: "auto", tolerance: 1e-5 };
  const halfway = (names, centre) => Object.fromEntries(names.flatMap((name) => (terms[name] ? [[name, (terms[name] + centre) / 2]] : []))); // prettier-ignore
  // The fit is not the displaced law to the last digit.
  const misfit = 5e-6 * (terms.payout ?? 100) * (terms.payout ? 10 : 1);
  if (terms.type !== "note") {
    const [found, times] = [price({ ...flat, ...halfway(["strike", "barrier"], 100) }), terms.payout ? 1 : 2];
    return { price: times * found.price, error: times * found.error + misfit };
  }
  const note = { ...flat, ...halfway(["knockIn", "couponBarrier", "autocallBarrier"], 1) };
  const [risky, safe] = [price(note), price({ ...note, knockIn: 0.01, barrierTimes: "maturity" })];
  return { price: 2 * risky.price - safe.price, error: 2 * risky.error + safe.error + misfit };
}

/** The second asset is far above every level. The issuer's call keeps it on the grids, whatever its shift costs. */
function daily(seed) {
  const { pick, between } = seeded(seed);
  const terms = { type: "note", maturity: 0.4, coupon: 0.03, callTimes: [0.2], barrierTimes: "daily" };
  const knockIn = pick([between(0.7, 0.9), between(0.7, 0.9), 0.96]);
  return { ...raggedMarket(seed, 2), ...terms, knockIn, initialSpots: [100, 0.1], correlation: 0.5, tolerance: 2e-5 };
}

const withoutBystander = (terms, seed) =>
  crankNicolson({ ...terms, ...raggedMarket(seed), initialSpots: [100], correlation: undefined }, 1);

export const LOCAL_VOLATILITY = {
  "local volatility, European": { count: 30, draw: european(1), truth: byDupire },
  "local volatility, worst of two": { count: 12, draw: european(2), truth: byDupire },
  "local volatility, worst of three": { count: 3, draw: european(3), truth: byDupire },
  "local volatility, displaced assets": { count: 15, draw: displaced, truth: byLognormals },
  "local volatility, watched daily": { count: 6, draw: daily, truth: withoutBystander },
  ...Object.fromEntries(
    Object.entries(CONTRACTS).map(([name, contract]) => [
      `local volatility, ${name}`,
      {
        count: 8,
        draw: (seed) => ({ ...raggedMarket(seed), ...contract(seed, 100) }),
        truth: (terms) => crankNicolson(terms),
      },
    ]),
  ),
};
