// A Bermudan with two dates on the best or worst of several assets, whose covariance is the same for every pair. It shares no
// code with the product. Waiting at the first date is worth a European, which is one smooth integral, and the gain from
// exercising instead is averaged over randomly shifted Halton points.
import { normal } from "./oracles.js";
import { seeded, seeds } from "./trades.js";

const CELLS = 1024;
const REACH = 7;
const TABLE = Float64Array.from(seeds(2 * REACH * CELLS + 2), (k) => normal(k / CELLS - REACH));
const PRIMES = [2, 3, 5, 7, 11];
const SHIFTS = 8;

/** Φ, to 3e-8. */
function chanceBelow(x) {
  const place = (Math.max(-REACH, Math.min(REACH, x)) + REACH) * CELLS, cell = place | 0; // prettier-ignore
  return TABLE[cell] + (place - cell) * (TABLE[cell + 1] - TABLE[cell]);
}

/** Its inverse. */
function deviate(chance) {
  let cell = 0;
  for (let step = 8192; step > 0; step >>= 1) if (TABLE[cell + step] < chance) cell += step;
  return (
    (cell + Math.min(1, Math.max(0, (chance - TABLE[cell]) / (TABLE[cell + 1] - TABLE[cell]) || 0))) / CELLS - REACH
  );
}

function radicalInverse(n, base) {
  return n === 0 ? 0 : ((n % base) + radicalInverse(Math.floor(n / base), base)) / base;
}

const signsOf = ({ payoff, type }) => [payoff === "best" ? 1 : -1, type === "call" ? 1 : -1];
const commonVariance = ({ vols, correlation }) => correlation[0][1] * vols[0] * vols[1];

/**
 * The European with so long to run, undiscounted, as a function of the logarithms of the prices over the strike. Given the
 * leader m of the assets' own parts, their common part leaves Black's formula B(m). So the value is ∫ |B′| P(leader past m) dm.
 */
function european(trade, life) {
  const { spots, vols, dividends, strike, rate, maturity } = trade;
  const [[side, sign], common] = [signsOf(trade), Math.sqrt(commonVariance(trade) * life)];
  const own = vols.map((vol) => Math.sqrt(vol ** 2 * life - common ** 2));
  const drifts = vols.map((vol, i) => (rate - dividends[i] - vol ** 2 / 2) * life);
  const furthest = Math.max(
    ...spots.map((spot, i) => Math.abs(Math.log(spot / strike)) + 7 * vols[i] * Math.sqrt(maturity)),
  );
  const step = Math.min(common, 0.6 * Math.min(...own));
  const levels = seeds(Math.ceil((6 * common + furthest) / step)).map((k) => sign * (k * step - 6 * common));
  const slopes = levels.map(
    (m) => step * strike * Math.exp(m + common ** 2 / 2) * normal(sign * (m / common + common)),
  );
  return (logs) => {
    let total = 0;
    for (let k = 0, past = 1; k < levels.length && past > 1e-10; k++) {
      let behind = 1;
      for (let i = 0; i < own.length; i++) behind *= chanceBelow((side * (levels[k] - logs[i] - drifts[i])) / own[i]);
      past = side === sign ? 1 - behind : behind;
      total += slopes[k] * past;
    }
    return total;
  };
}

/** The price, with 3.5 standard errors of its own. */
export function twoDateRainbow(trade, points = 2 ** 15) {
  const { spots, vols, correlation, dividends, strike, rate, maturity, exerciseTimes } = trade;
  const [[side, sign], [first], { next }] = [signsOf(trade), exerciseTimes, seeded(1)];
  // Cholesky's factor of the covariance until the first date.
  const factor = [];
  vols.forEach((vol, i) => {
    const row = (factor[i] = []);
    for (let j = 0; j <= i; j++) {
      const rest = row.reduce((left, x, k) => left - x * factor[j][k], correlation[i][j] * vol * vols[j] * first);
      row.push(j < i ? rest / factor[j][j] : Math.sqrt(rest));
    }
  });
  const today = spots.map((spot) => Math.log(spot / strike));
  const centres = today.map((log, i) => log + (rate - dividends[i] - vols[i] ** 2 / 2) * first);
  const [waiting, discount] = [european(trade, maturity - first), Math.exp(-rate * (maturity - first))];
  const halton = spots.map((_, i) => Float64Array.from(seeds(points), (n) => radicalInverse(n, PRIMES[i])));
  const [draws, logs] = [0, 1].map(() => new Float64Array(spots.length));
  const premiums = seeds(SHIFTS).map(() => {
    const shifts = spots.map(next);
    let total = 0;
    for (let n = 0; n < points; n++) {
      let lead = -Infinity;
      for (let i = 0; i < logs.length; i++) {
        draws[i] = deviate((halton[i][n] + shifts[i]) % 1);
        logs[i] = centres[i];
        for (let j = 0; j <= i; j++) logs[i] += factor[i][j] * draws[j];
        lead = Math.max(lead, side * logs[i]);
      }
      const paid = sign * strike * Math.expm1(side * lead);
      if (paid > 0) total += Math.max(0, paid - discount * waiting(logs));
    }
    return (Math.exp(-rate * first) * total) / points;
  });
  const premium = premiums.reduce((a, b) => a + b) / SHIFTS;
  const variance = premiums.reduce((total, one) => total + (one - premium) ** 2, 0) / (SHIFTS - 1);
  return {
    price: Math.exp(-rate * maturity) * european(trade, maturity)(today) + premium,
    error: 3.5 * Math.sqrt(variance / SHIFTS) + 2e-7 * strike,
  };
}

/** Any of the four kinds, near the money, with carry that makes early exercise pay. */
export function randomTwoDateRainbow(seed, assets) {
  const { between, pick } = seeded(seed + 15485863);
  const each = (low, high) => seeds(assets).map(() => between(low, high));
  const [type, payoff, maturity] = [pick(["call", "put"]), pick(["best", "worst"]), between(0.3, 2)];
  const vols = each(0.15, 0.35);
  const common = between(0.25, 0.85) * Math.min(...vols) ** 2;
  const isConcave = (type === "call") === (payoff === "worst");
  return {
    ...{ type, payoff, maturity, vols, spots: each(93, 107), exercise: "bermudan" },
    correlation: vols.map((a, i) => vols.map((b, j) => (i === j ? 1 : common / (a * b)))),
    strike: between(92, 108) * (isConcave ? (type === "call" ? 0.85 : 1.15) : 1),
    rate: type === "put" ? between(0.04, 0.1) : between(0, 0.05),
    dividends: type === "put" ? each(0, 0.02) : each(0.04, 0.1),
    exerciseTimes: [between(0.3, 0.8) * maturity, maturity],
  };
}
