// Options on one asset in a constant market: seeded trades with the extremes over-represented, and prices by quadrature.
import { FIVE_POINTS } from "./rainbows.js";
import { seeded } from "./trades.js";

/** One in three has an extreme volatility, life or rate. */
export function randomOption(seed) {
  const { between, pick, normal } = seeded(seed + 7_000_000);
  const isWild = seed % 3 === 0;
  const vols = isWild ? Math.exp(between(-4.5, 0.4)) : between(0.1, 0.5);
  const maturity = pick([between(0.003, 0.1), between(0.1, 2), between(1, isWild ? 20 : 5)]);
  const rate = isWild ? pick([between(-0.05, 0), between(0, 0.2), 0, 1e-6]) : between(0, 0.08);
  const dividends = pick([0, between(0, 0.08), between(-0.03, 0), rate, rate * between(0.9, 1.1)]);
  const type = pick(["put", "call"]);
  const depth = (type === "put" ? 1 : -1) * pick([normal(), between(0, 2)]);
  const strike = 100 * Math.exp(Math.min(1, vols * Math.sqrt(maturity)) * depth);
  return { type, spots: [100], strike, maturity, rate, dividends, vols };
}

/** Some are digitals, and some have a rebate. One barrier in four lies where the forward ends. */
export function randomBarrier(seed) {
  const { between, pick } = seeded(seed + 8_000_000);
  const trade = randomOption(seed);
  const deviation = Math.min(1, trade.vols * Math.sqrt(trade.maturity));
  const drift = (trade.rate - trade.dividends) * trade.maturity;
  const away = () => pick([-1, 1]) * deviation * pick([between(0.001, 0.3), between(0.3, 3)]);
  const level = seed % 4 ? away() : drift + away();
  const barrierType = `${level > 0 ? "up" : "down"}-${pick(["in", "out"])}`;
  return {
    ...trade,
    barrierType,
    barrier: 100 * Math.exp(level),
    ...pick([{}, { rebate: 3 }]),
    ...pick([{}, {}, { payout: 10 }]),
  };
}

function gauss(f, ends, panels) {
  let total = 0;
  ends.slice(1).forEach((to, k) => {
    const half = (to - ends[k]) / (2 * panels);
    for (let n = 0; n < panels; n++)
      for (const [x, w] of FIVE_POINTS) total += half * w * f(ends[k] + half * (2 * n + 1 + x));
  });
  return total;
}

const bell = (z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);

/** The payoff times the chance that a Brownian bridge to its end meets the barrier, or misses it, over the law of that end. */
export function byBridges(trade, panels = 60) {
  const { type, strike, maturity, rate, dividends = 0, vols, barrier, barrierType, rebate = 0, payout } = trade;
  const [spot, drift] = [[trade.spots].flat()[0], rate - dividends - vols ** 2 / 2];
  const [level, mean, deviation] = [Math.log((barrier ?? 0) / spot), drift * maturity, vols * Math.sqrt(maturity)];
  const hit = (y) => (barrier ? Math.min(1, Math.exp((-2 * level * (level - y)) / deviation ** 2)) : 0);
  const pays = (y) => {
    const gain = (type === "call" ? 1 : -1) * (spot * Math.exp(y) - strike);
    const paid = gain > 0 ? (payout ?? gain) : 0;
    return barrierType?.endsWith("in") ? hit(y) * paid + (1 - hit(y)) * rebate : (1 - hit(y)) * paid;
  };
  const [low, high] = [mean - 9 * deviation, mean + (9 + deviation) * deviation];
  const kinks = [Math.log(strike / spot), level, level - (20 * deviation ** 2) / level];
  const ends = [low, ...kinks.filter((y) => y > low && y < high).sort((a, b) => a - b), high];
  const atMaturity = gauss((y) => (pays(y) * bell((y - mean) / deviation)) / deviation, ends, panels);
  // The law of the first hit, by the logarithm of its time.
  const passage = (logTime) => {
    const [time, width] = [Math.exp(logTime), vols * Math.exp(logTime / 2)];
    return (Math.exp(-rate * time) * Math.abs(level) * bell((level - drift * time) / width)) / width;
  };
  const soonest = Math.min(maturity, (level / vols) ** 2 / 400, Math.abs(level / drift) / 4);
  const atHit =
    rebate && barrierType.endsWith("out") ? gauss(passage, [soonest, maturity].map(Math.log), 8 * panels) : 0;
  return Math.exp(-rate * maturity) * atMaturity + rebate * atHit;
}
