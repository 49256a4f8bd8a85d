// Seeded random trades on curves, cash dividends and quantos, with the hard corners over-represented: an ex-date
// tomorrow, on an exercise date or at expiry, a rate that changes sign, steep forwards, a stretch with no variance,
// large dividends, and strikes deep in the money.
import { marketOf } from "./market-oracles.js";
import { seeded, seeds } from "./trades.js";

/** Times are whole days. A `tame` calendar has only twelfths of the life and tomorrow, as two-asset oracles need. */
function calendarOf({ between, pick }, maturity, tame) {
  const days = Math.round(365 * maturity);
  const twelfth = () => Math.max(1, Math.round((days * Math.ceil(between(0, 12))) / 12));
  const anyDay = () => (tame ? twelfth() : pick([twelfth(), Math.ceil(between(0, days))]));
  const listed = (all) => [...new Set(all)].sort((a, b) => a - b).map((day) => day / 365);
  const some = (counts) => seeds(pick(counts)).map(anyDay);
  return {
    pillars: () => listed([...some(tame ? [1, 2] : [1, 2, 4]), ...pick([[], [days], [2 * days]])]),
    exerciseTimes: () => listed([...some([1, 3, 8]), days]),
    exTimes(exerciseTimes = [maturity]) {
      const hard = [[], [1], [days], [1, days], [Math.round(365 * pick(exerciseTimes))], tame ? [] : [days - 1]];
      return listed([...some(tame ? [1, 2] : [1, 2, 4, 7]), ...pick(hard)]);
    },
  };
}

/** Zero rates (power 1) or implied volatilities (power 2) at some times, from the forward value before each. */
function zeroCurve(times, forward, power = 1) {
  let total = 0;
  return times.map((time, k) => ((total += forward(k) ** power * (time - (times[k - 1] ?? 0))) / time) ** (1 / power));
}

const tableOf = (times, columns) => times.map((time, k) => [time, ...columns.map((values) => values[k])]);

function rateTerms({ between, pick }, times) {
  const way = pick([0, 1]);
  const turning = (k) => ((k + way) % 2 ? between(-0.04, -0.005) : between(0.01, 0.08));
  const zeros = zeroCurve(times, pick([turning, () => between(0, 0.1)]));
  const discountCurve = times.map((time, k) => [time, Math.exp(-zeros[k] * time)]);
  const rateCurve = tableOf(times, [zeros]);
  return pick([{ rateCurve }, { rateCurve }, { discountCurve }, { rate: between(-0.02, 0.08) }]);
}

function yieldTerms({ between, pick }, times, spots, hasCash) {
  const steepness = pick([0.05, 0.05, 0.3]);
  const zeros = spots.map(() => zeroCurve(times, () => 0.02 + steepness * between(-1, 1)));
  const forwards = zeros.map((row, i) => row.map((zero, k) => spots[i] * Math.exp((0.03 - zero) * times[k])));
  const choices = [{ dividendCurve: tableOf(times, zeros) }, { dividends: spots.map(() => between(0, 0.06)) }];
  return pick([...choices, hasCash ? {} : { forwardCurve: tableOf(times, forwards) }]);
}

/** `same` curves are in proportion. `different` ones are not, and unless tame may stand still over a stretch. */
function volCurve({ between, next }, times, vols, shape, tame) {
  const paces = () => {
    const still = shape === "different" && !tame && next() < 0.5 ? Math.ceil(between(0, times.length - 1)) : 0;
    return times.map((_, k) => (still && k === still ? 0 : tame ? between(0.65, 1.35) : between(0.4, 1.6)));
  };
  const common = paces();
  const columns = vols.map((vol) => {
    const own = shape === "same" ? common : paces();
    return zeroCurve(times, (k) => vol * own[k], 2);
  });
  return tableOf(times, columns);
}

function cashDividends({ between, pick, next }, times, spots, tame) {
  const columns = spots.map((spot) => {
    const share = pick([0.02, 0.06, tame ? 0.1 : 0.25]) / times.length;
    return times.map(() => (spots.length > 1 && next() < 0.25 ? 0 : spot * share * between(0.5, 1.5)));
  });
  return tableOf(times, columns);
}

/**
 * Moves a trade from its flat market to a random one, and its maturity to a whole day.
 * @param options `models` and `shapes` list the dividend models and the kinds of volatility curve to pick from, with
 * undefined for none. `exercise` lists styles likewise.
 */
export function onMarket(flat, seed, { models, shapes = [undefined], exercise = [undefined], tame = false }) {
  const random = seeded(seed + 3_000_000);
  const { between, pick, next } = random;
  const { rate: _rate, dividends: _dividends, vols, ...contract } = flat;
  const { spots, model = "blackscholes" } = flat;
  const days = tame ? 12 * Math.ceil((365 * flat.maturity) / 12) : Math.max(3, Math.round(365 * flat.maturity));
  const calendar = calendarOf(random, days / 365, tame);
  const [dividendModel, shape, style] = [models, shapes, exercise].map(pick);
  const exerciseTimes = style === "bermudan" ? calendar.exerciseTimes() : undefined;
  const each = (low, high) => spots.map(() => between(low, high));
  const isQuanto = model === "blackscholes" && next() < 0.25;
  return {
    ...contract,
    maturity: days / 365,
    ...(style && { exercise: style }),
    ...(exerciseTimes && { exerciseTimes }),
    ...rateTerms(random, calendar.pillars()),
    ...yieldTerms(random, calendar.pillars(), spots, dividendModel),
    ...(shape ? { volCurve: volCurve(random, calendar.pillars(), vols, shape, tame) } : vols && { vols }),
    ...(dividendModel && {
      dividendModel,
      cashDividends: cashDividends(random, calendar.exTimes(exerciseTimes), spots, tame),
    }),
    ...(isQuanto && { assetRates: each(-0.01, 0.08), fxVols: each(0.05, 0.2), fxCorrelation: each(-0.7, 0.7) }),
    ...(next() < 0.2 && { fundingSpread: between(-0.005, 0.03) }),
  };
}

/** Today's value of the underlying. */
export function underlyingOf({ payoff = "basket", spots, weights }) {
  if (payoff === "geometric") return spots.reduce((product, spot, i) => product * spot ** weights[i], 1);
  const holdings = spots.map((spot, i) => spot * weights[i]);
  return payoff === "basket" ? holdings.reduce((a, b) => a + b) : Math[payoff === "best" ? "max" : "min"](...holdings);
}

/** A trade on a flat market with moderate volatilities and correlations. A third are deep in the money. */
export function plainTrade(seed, assets, payoff = "basket") {
  const { between, pick, normal, next } = seeded(seed + 4_000_000);
  const each = (make) => seeds(assets).map(make);
  const isRainbow = payoff === "best" || payoff === "worst";
  const maturity = pick([between(0.03, 0.3), between(0.3, 1.5), between(0.5, assets > 1 ? 2 : 3)]);
  const type = pick(["put", "call"]);
  const trade = {
    ...{ type, payoff, maturity },
    spots: each(() => (isRainbow ? between(90, 110) : between(50, 150))),
    weights: each(() => (isRainbow || assets === 1 ? 1 : between(0.6, 1.4) / assets)),
    vols: each(() => between(0.15, assets > 1 ? 0.4 : 0.55)),
    ...(assets > 1 && { correlation: between(-0.6 / (assets - 1), 0.8) }),
  };
  const depth = next() < 0.33 ? (type === "put" ? 1 : -1) * between(0.7, 2) : 0.6 * normal();
  return { ...trade, strike: underlyingOf(trade) * Math.exp(0.25 * Math.sqrt(maturity) * depth) };
}

/** With a barrier from a fifth of a deviation to two away, and above any escrowed dividends. */
export function withBarrier(trade, seed) {
  const { between, pick } = seeded(seed + 5_000_000);
  const barrierType = pick(["down-out", "down-out", "up-out", "up-out", "down-in", "up-in"]);
  const market = marketOf(trade);
  const distance = Math.min(0.5, between(0.2, 2) * Math.sqrt(market.covariance(0, 0, trade.maturity)));
  return {
    ...trade,
    barrierType,
    barrier: trade.spots[0] * Math.exp(barrierType.startsWith("up") ? distance : -distance),
  };
}
