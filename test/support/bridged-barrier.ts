// A European barrier option on one asset on any market, by Gauss's rule from date to date. Between two dates the chance
// of a hit is that of a Brownian bridge and a straight line. That is exact but for escrowed dividends, which bend the
// line a little, so their steps are halved and the price extrapolated.
import { convolved } from "./convolution.js";
import { periodsOf, rangesOf, stepEnds, STILL } from "./market-dates.js";
import { fallOf, marketOf, median } from "./market-oracles.js";
import { normal, spelledOut } from "./oracles.js";
import { FIVE_POINTS } from "./rainbows.js";
import { seeds } from "./trades.js";

/** Nodes and weights on panels no wider than `width`, which end at each of the edges. */
function ruleOver([low, high], edges, width) {
  const ends = [low, ...edges.filter((x) => x > low && x < high).sort((a, b) => a - b), high];
  return ends.slice(1).flatMap((to, k) => {
    const panels = Math.max(0, Math.ceil((to - ends[k]) / width));
    const half = (to - ends[k]) / (2 * panels);
    return seeds(panels).flatMap((n) => FIVE_POINTS.map(([x, w]) => [ends[k] + half * (2 * n + 1 + x), half * w]));
  });
}

function knockOut(trade, market, split, width) {
  const { maturity, strike, barrier, barrierType, type, weights } = spelledOut(trade);
  const side = barrierType.startsWith("down") ? 1 : -1;
  const xOf = (level, t, isCum = false) =>
    Math.log(Math.max(1e-30, level / weights[0] - market.escrow(0, t, isCum)) / median(market, 0, t, isCum));
  const [last, scale] = [weights[0] * median(market, 0, maturity), market.discount(maturity)];
  let value = (x) => scale * Math.max(0, (type === "call" ? 1 : -1) * (last * Math.exp(x) - strike));
  let [edges, finest] = [[xOf(strike, maturity)], Infinity];
  const watch = (level) => {
    const alive = value;
    value = (x) => (side * (x - level) > 0 ? alive(x) : 0);
    edges.push(level);
  };
  const periods = periodsOf(trade, market);
  const ranges = rangesOf(market, periods);
  for (let k = periods.length - 1; k >= 0; k--) {
    const { from, to } = periods[k];
    watch(xOf(barrier, to));
    if (market.drop(0, to)) {
      const [fall, after] = [fallOf(market, 0, to), value];
      const rise = (x) =>
        Math.log((median(market, 0, to) * Math.exp(x) + market.drop(0, to)) / median(market, 0, to, true));
      [value, edges] = [(x) => after(fall(x)), [...edges, -Infinity].map(rise)];
    }
    const times = [from, ...stepEnds(market, from, to, split)];
    const variance = (market.covariance(0, 0, to) - market.covariance(0, 0, from)) / split;
    for (let n = split; n > 0; n--) {
      const [start, end, s] = [xOf(barrier, times[n - 1]), xOf(barrier, times[n], true), Math.sqrt(variance)];
      watch(end);
      if (variance <= STILL) continue;
      const rule = ruleOver(ranges[k], edges, width * Math.min(s, finest));
      const ys = Float64Array.from(rule, ([y]) => y);
      const masses = Float64Array.from(rule, ([y, w]) => (w * value(y)) / (s * Math.sqrt(2 * Math.PI)));
      const ruined = value(-Infinity);
      value = (x) => {
        let total = ruined * normal((ranges[k][0] - x) / s);
        for (let j = 0; j < ys.length; j++) {
          const square = (ys[j] - x) ** 2 / variance;
          if (square < 80 && masses[j])
            total -= masses[j] * Math.exp(-square / 2) * Math.expm1((-2 * (x - start) * (ys[j] - end)) / variance);
        }
        return total;
      };
      [edges, finest] = [[], s];
      watch(start);
    }
  }
  watch(xOf(barrier, 0));
  return value(0);
}

/** The price, with its own error. */
export function bridgedBarrier(trade) {
  const market = marketOf(trade);
  const splits = market.escrow(0, 0) > 0 ? [2, 4] : [1, 1];
  const [coarse, fine] = [knockOut(trade, market, splits[0], 1.3), knockOut(trade, market, splits[1], 0.9)];
  const price = splits[1] > 1 ? fine + (fine - coarse) / 3 : fine;
  const error = Math.abs(fine - coarse) / (splits[1] > 1 ? 3 : 1) + 2e-9 * trade.spots[0];
  if (trade.barrierType.endsWith("out")) return { price, error };
  const whole = convolved(trade, market);
  return { price: whole.price - price, error: whole.error + error };
}
