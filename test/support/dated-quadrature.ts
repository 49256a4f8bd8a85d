// Notes and barriers watched on dates, on one or two assets, by backward Gauss quadrature in the prices themselves, with
// panels that end on the levels. It reads the raw terms, with times as lists of years, and shares no code with the product.
import { marketOf, median } from "./market-oracles.js";
import { seeds } from "./trades.js";

const POINTS = 8;
const REACH = 6.2;
/** A date sees the prices after its dividends, also if its time differs from theirs by rounding. */
const INSTANT = 1e-13;

/** On (0, 1), by Newton's method. */
const GAUSS = seeds(POINTS).map((m) => {
  let [x, slope] = [Math.cos((Math.PI * (m + 0.75)) / (POINTS + 0.5)), 1];
  for (let pass = 0; pass < 8; pass++) {
    let [value, before] = [x, 1];
    for (let k = 2; k <= POINTS; k++) [value, before] = [((2 * k - 1) * x * value - (k - 1) * before) / k, value];
    slope = (POINTS * (x * value - before)) / (x * x - 1);
    x -= value / slope;
  }
  return { node: (1 - x) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
});

const lagrange = (a, u) =>
  GAUSS.reduce((p, { node }, b) => (a === b ? p : (p * (u - node)) / (GAUSS[a].node - node)), 1);
const ruleOn = (from, to, f) =>
  GAUSS.reduce((s, { node, weight }) => s + (to - from) * weight * f(from + (to - from) * node), 0);

/**
 * For the least (0) and the greatest (1) of two coordinates in one panel: what the value at node m adds to the value that
 * stands in at nodes (a, b), so that the rule integrates across the kink on the diagonal.
 */
const ACROSS = [0, 1].map((isGreatest) => {
  const half = (a, b, m) => (u) =>
    lagrange(m, u) * lagrange(a, u) * ruleOn(isGreatest ? 0 : u, isGreatest ? u : 1, (v) => lagrange(b, v));
  const whole = (f) => seeds(4).reduce((s, k) => s + ruleOn(k / 4, (k + 1) / 4, f), 0);
  const halves = GAUSS.map((_, a) => GAUSS.map((_, b) => GAUSS.map((_, m) => whole(half(a, b, m)))));
  return halves.map((row, a) =>
    row.map((shares, b) => shares.map((share, m) => (share + halves[b][a][m]) / (GAUSS[a].weight * GAUSS[b].weight))),
  );
});

function meshOf(low, high, breaks, panel) {
  const ends = [low, ...new Set(breaks.filter((x) => x > low && x < high).sort((a, b) => a - b)), high];
  const points = ends.slice(1).flatMap((to, k) => {
    const count = Math.ceil((to - ends[k]) / panel);
    const width = (to - ends[k]) / count;
    return seeds(count).flatMap((n) => GAUSS.map(({ node, weight }) => [ends[k] + (n + node) * width, width * weight]));
  });
  return [0, 1].map((part) => Float64Array.from(points, (point) => point[part]));
}

/**
 * The contract in its own words. `value` is its worth in today's money at time t, with the underlying at P, given the
 * worth `onward` of each state that may follow.
 */
function noteOf(trade, { discount }) {
  const { maturity, principal = 100, strike = 1, knockIn, maturityCoupon = 0, callTimes = [], barrierTimes } = trade;
  const observations = [...new Set([...(trade.observationTimes ?? []), maturity])];
  const of = (name, t, otherwise) =>
    (Array.isArray(trade[name]) ? trade[name][observations.indexOf(t)] : trade[name]) ?? otherwise;
  const termsAt = new Map(
    [...observations, ...barrierTimes, ...callTimes].map((t) => {
      const isObserved = observations.includes(t);
      const [coupon, couponBarrier, call] = ["coupon", "couponBarrier", "autocallBarrier"].map((name) =>
        isObserved ? of(name, t, 0) : 0,
      );
      const paid = principal * discount(isObserved ? of("paymentTimes", t, t) : t);
      return [
        t,
        {
          isObserved,
          coupon,
          couponBarrier,
          call,
          paid,
          isWatched: barrierTimes.includes(t),
          isCallable: callTimes.includes(t),
        },
      ];
    }),
  );
  return {
    times: [...termsAt.keys()],
    weights: (trade.initialSpots ?? trade.spots).map((initial) => 1 / initial),
    state: { isIn: !!trade.knockedIn, owed: trade.unpaidCoupons ?? 0 },
    levels: (t) => [
      termsAt.get(t).couponBarrier,
      termsAt.get(t).call,
      termsAt.get(t).isWatched ? knockIn : 0,
      t === maturity ? strike : 0,
    ],
    value(t, P, state, onward) {
      const { isObserved, coupon, couponBarrier, call, paid, isWatched, isCallable } = termsAt.get(t);
      const isIn = state.isIn || (isWatched && P <= knockIn);
      let [cash, owed] = [0, state.owed];
      if (isObserved && P >= couponBarrier) [cash, owed] = [paid * (coupon + owed), 0];
      else if (trade.memory) owed += coupon;
      if (call > 0 && P >= call) return cash + paid;
      const rest = t < maturity ? onward(isIn, owed) : paid * (isIn ? Math.min(1, P / strike) : 1 + maturityCoupon);
      return cash + (isCallable ? Math.min(paid, rest) : rest);
    },
  };
}

function optionOf(trade, { discount }) {
  const { maturity, strike, barrier, barrierType, barrierTimes, payout, rebate = 0, spots } = trade;
  const [isOut, isDown, sign] = [
    barrierType.endsWith("out"),
    barrierType.startsWith("down"),
    trade.type === "call" ? 1 : -1,
  ];
  const discounts = new Map([...barrierTimes, maturity].map((t) => [t, discount(t)]));
  const watched = new Set(barrierTimes);
  return {
    times: [...discounts.keys()],
    weights: trade.weights ?? spots.map(() => 1),
    state: { isIn: isOut || !!trade.knockedIn, owed: 0 },
    levels: (t) => [barrier, t === maturity ? strike : 0],
    value(t, P, { isIn }, onward) {
      const isHit = watched.has(t) && (isDown ? P <= barrier : P >= barrier);
      if (isHit && isOut) return rebate * discounts.get(t);
      if (t < maturity) return onward(isIn || isHit, 0);
      const gain = Math.max(0, sign * (P - strike));
      return discounts.get(t) * (isIn || isHit ? (payout && gain > 0 ? payout : gain) : rebate);
    },
  };
}

/** The means of some tables of values at the nodes `to`, from each of the nodes `from`. One asset is the second. */
function expectations(tables, from, to, mean, covariance) {
  const [[x1], [x2], [y1, w1], [y2, w2]] = [...from, ...to];
  const lean = covariance[0][0] && covariance[0][1] / covariance[0][0];
  const [s1, s2] = [Math.sqrt(covariance[0][0]), Math.sqrt(covariance[1][1] - lean * covariance[0][1])];
  const out = tables.map(() => new Float64Array(x1.length * x2.length));
  const kernel = new Float64Array(y2.length);
  for (let a = 0; a < x1.length; a++) {
    for (let c = 0; c < y1.length; c++) {
      const move = y1[c] - x1[a] - mean[0];
      const u = s1 && move / s1;
      if (Math.abs(u) > REACH) continue;
      const outer =
        (s1 ? (w1[c] * Math.exp((-u * u) / 2)) / (s1 * Math.sqrt(2 * Math.PI)) : 1) / (s2 * Math.sqrt(2 * Math.PI));
      const band = s2 * Math.sqrt((REACH + 1) ** 2 - u * u);
      for (let b = 0, first = 0, last = 0; b < x2.length; b++) {
        const centre = x2[b] + mean[1] + lean * move;
        while (first < y2.length && y2[first] < centre - band) first++;
        while (last < y2.length && y2[last] < centre + band) last++;
        for (let d = first; d < last; d++) kernel[d] = w2[d] * Math.exp(-(((y2[d] - centre) / s2) ** 2) / 2);
        for (let n = 0; n < tables.length; n++) {
          const table = tables[n];
          let total = 0;
          for (let d = first; d < last; d++) total += kernel[d] * table[c * y2.length + d];
          out[n][a * x2.length + b] += outer * total;
        }
      }
    }
  }
  return out;
}

/** @param panel the width of a panel, in deviations of the narrower of the moves before and after its date */
export function datedQuadrature(trade, panel = 3) {
  const market = marketOf(trade);
  const contract = (trade.type === "note" ? noteOf : optionOf)(trade, market);
  const { weights } = contract;
  const times = [0, ...contract.times.filter((t) => t > 0).sort((a, b) => a - b)];
  const [last, isPair, isBest] = [times.length - 1, weights.length === 2, trade.payoff === "best"];
  const assets = isPair ? [0, 1] : [-1, 0];
  // The coordinates are the logarithms of the weighted lognormal parts.
  const centre = (i, t) => (i < 0 ? 0 : Math.log(weights[i] * median(market, i, t + INSTANT)));
  const gathered = (i, j, t) => (i < 0 || j < 0 ? 0 : market.covariance(i, j, t));
  const covariance = (k) =>
    assets.map((i) => assets.map((j) => gathered(i, j, times[k]) - gathered(i, j, times[k - 1])));
  const escrow = (i, t) => weights[i] * market.escrow(i, t + INSTANT);
  const meshes = times.map((t, k) => {
    const spans = assets.map((i, place) => {
      if (i < 0 || k === 0) return [centre(i, t), centre(i, t), 0];
      const narrowest = [k, Math.min(last, k + 1)].map(covariance).map((c) => {
        const other = c[1 - place][1 - place];
        return Math.sqrt(c[place][place] - (other && c[0][1] ** 2 / other));
      });
      const variance = gathered(i, i, t);
      const half = REACH * Math.sqrt(variance);
      return [centre(i, t) - half, centre(i, t) + variance + half, panel * Math.min(...narrowest)];
    });
    return assets.map((i, place) => {
      if (i < 0 || k === 0) return [Float64Array.of(spans[place][0]), Float64Array.of(1)];
      const breaks = contract.levels(t).map((level) => Math.log(level - escrow(i, t)));
      if (k < last || !isPair) return meshOf(spans[place][0], spans[place][1], breaks, spans[place][2]);
      const [low, high, width] = [Math.min, Math.max, Math.min].map((pick, n) => pick(spans[0][n], spans[1][n]));
      return meshOf(low, high, breaks, width);
    });
  });

  const keyOf = (isIn, owed) => 2 * Math.round(1e8 * owed) + Number(isIn);
  const states = [undefined, new Map([[keyOf(contract.state.isIn, contract.state.owed), contract.state]])];
  for (let k = 1; k < last; k++) {
    const next = (states[k + 1] = new Map());
    const probes = contract.levels(times[k]).flatMap((level) => [level * (1 - 1e-12), level * (1 + 1e-12) + 1e-12]);
    for (const state of states[k].values()) {
      for (const P of probes)
        contract.value(times[k], P, state, (isIn, owed) => next.set(keyOf(isIn, owed), { isIn, owed }).size);
    }
  }

  let onward = new Map();
  for (let k = last; k > 0; k--) {
    const t = times[k];
    const [first, second] = assets.map((i, place) =>
      meshes[k][place][0].map((z) => (i < 0 ? Infinity : Math.exp(z) + escrow(i, t))),
    );
    const pick = isBest && isPair ? Math.max : Math.min;
    const tables = [...states[k].values()].map((state) => {
      const table = new Float64Array(first.length * second.length);
      let at = 0;
      const look = (isIn, owed) => onward.get(keyOf(isIn, owed))[at];
      for (const a of first)
        for (const b of second) [table[at], at] = [contract.value(t, pick(a, b), state, look), at + 1];
      for (let start = 0; isPair && k === last && start < first.length; start += POINTS) {
        const cell = (a, b) => (start + a) * second.length + start + b;
        const diagonal = seeds(POINTS).map((m) => table[cell(m, m)]);
        ACROSS[Number(isBest)].forEach((row, a) =>
          row.forEach((shares, b) => (table[cell(a, b)] = shares.reduce((s, share, m) => s + share * diagonal[m], 0))),
        );
      }
      return table;
    });
    const mean = assets.map((i) => centre(i, t) - centre(i, times[k - 1]));
    const means = expectations(tables, meshes[k - 1], meshes[k], mean, covariance(k));
    onward = new Map([...states[k].keys()].map((key, n) => [key, means[n]]));
  }
  return [...onward.values()][0][0];
}
