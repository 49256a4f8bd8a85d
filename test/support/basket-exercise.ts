// Early exercise on a long-only basket of up to five assets, with no grid in the assets and no time steps. One direction
// z raises every asset, so given the others, y, the holder exercises on one side of a root, and the integral over z is a
// sum of normal chances. Smolyak's rule takes y. The rate must be positive, and no yield negative.
import { EigenvalueDecomposition } from "ml-matrix";
import { loadings, normal, spelledOut } from "./oracles.js";
import { seeds } from "./trades.js";

const ITERATIONS = 7;

const total = (list, term) => list.reduce((sum, item, k) => sum + term(item, k), 0);

function inner(a, b) {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

function eigenpairs(n, entry) {
  const found = new EigenvalueDecomposition(
    seeds(n).map((i) => seeds(n).map((j) => entry(i, j))),
    { assumeSymmetric: true },
  );
  return found.realEigenvalues.map((value, k) => [value, found.eigenvectorMatrix.getColumn(k)]);
}

/** Nodes, and weights that sum to 1, from the recurrence of a family of polynomials. */
const gauss = (link) => (n) =>
  eigenpairs(n, (i, j) => (Math.abs(i - j) === 1 ? link(Math.max(i, j)) : 0)).map(([x, [first]]) => [x, first ** 2]);
const hermite = gauss(Math.sqrt);
const legendre = gauss((k) => k / Math.sqrt(4 * k * k - 1));

/** All lists of so many whole numbers that sum to `most` or less. */
const orders = (length, most) =>
  length === 0 ? [[]] : seeds(most + 1).flatMap((k) => orders(length - 1, most - k).map((rest) => [k, ...rest]));
const choose = (n, k) => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);

/** Points and weights for independent normals, exact to degree 2 × level + 1. */
function smolyak(axes, level) {
  const [rules, merged] = [seeds(level + 1, 1).map(hermite), new Map()];
  for (const order of orders(axes, level)) {
    const below = level - total(order, (k) => k);
    if (below >= axes) continue;
    const extend = (points, k) => points.flatMap(([y, w]) => rules[k].map(([x, weight]) => [[...y, x], w * weight]));
    for (const [y, w] of order.reduce(extend, [[[], (-1) ** below * choose(axes - 1, below)]])) {
      const key = y.map((x) => Math.round(1e6 * x)).join();
      merged.set(key, [y, w + (merged.get(key)?.[1] ?? 0)]);
    }
  }
  return [...merged.values()];
}

/** The trade in z and y. Its legs are the assets and then the strike, all discounted to today, and positive. */
function basketOf(input) {
  const trade = spelledOut(input);
  const { spots, weights, vols, strike } = trade;
  const [rows, worth] = [loadings(trade), spots.map((spot, i) => weights[i] * spot)];
  const steepest = rows.map((_, k) => total(rows, (row, i) => worth[i] * row[k]));
  const unit = steepest.map((x) => x / Math.hypot(...steepest));
  const along = rows.map((row) => inner(row, unit));
  const rests = rows.map((row, i) => row.map((x, k) => x - along[i] * unit[k]));
  const others = eigenpairs(rows.length, (j, k) => total(rests, (rest, i) => worth[i] * rest[j] * rest[k]))
    .filter(([value]) => value > 1e-12 * strike)
    .map(([, vector]) => vector);
  const across = rests.map((rest) => others.map((vector) => inner(rest, vector)));
  const yields = [...trade.dividends, trade.rate];
  const fits = along.every((b, i) => b > 0.3 * vols[i] && worth[i] > 0) && yields.every((q) => q >= 0);
  return {
    isSolved: fits && strike > 0 && trade.rate > 0 && others.length > 0,
    axes: others.length,
    along: [...along, 0],
    yields,
    side: trade.type === "call" ? 1 : -1,
    /** The legs at a time, where z is 0. */
    legsAt: (t, y) =>
      yields.map((q, i) =>
        i < rows.length
          ? worth[i] * Math.exp(inner(across[i], y) - (q + vols[i] ** 2 / 2) * t)
          : strike * Math.exp(-q * t),
      ),
  };
}

/** The z at which the assets are worth `ratio` times the last leg, by Newton's method on the logarithm. */
function rootOf({ along }, legs, ratio, z = 0) {
  const last = legs.length - 1;
  for (let step = 1; Math.abs(step) > 1e-4; z -= step) {
    let value = 0;
    let slope = 0;
    for (let i = 0; i < last; i++) {
      const term = legs[i] * Math.exp(along[i] * z);
      value += term;
      slope += term * along[i];
    }
    step = (Math.log(value / (ratio * legs[last])) * value) / slope;
  }
  return z;
}

/** The assets' and the strike's worth at z. */
function worthOf({ along }, legs, z) {
  return [total(legs.slice(0, -1), (leg, i) => leg * Math.exp(along[i] * z)), legs.at(-1)];
}

/** Where y may be a time `wait` after (t, y). At maturity the root is the strike's. */
function outlook(basket, t, y, wait, rule) {
  const points = rule.map(([move, weight]) => {
    const later = y.map((x, j) => x + Math.sqrt(wait) * move[j]);
    return { y: later, weight, legs: basket.legsAt(t + wait, later), root: 0 };
  });
  // Each leg is scaled to its true mean, which a short rule would miss.
  basket.legsAt(t, y).forEach((leg, i) => {
    const mean = leg * Math.exp(-(basket.yields[i] + basket.along[i] ** 2 / 2) * wait);
    const scale = mean / total(points, ({ weight, legs }) => weight * legs[i]);
    for (const { legs } of points) legs[i] *= scale;
  });
  for (const point of points) point.root = rootOf(basket, point.legs, 1);
  return { wait, points };
}

/** Seen from z, the means of the assets and of the strike where the holder does not exercise, each leg times its share. */
function unexercised({ along, side }, { wait, points }, z, shares) {
  const [sums, deviation] = [[0, 0], Math.sqrt(wait)];
  along.forEach((b, i) => {
    const share = shares?.[i] ?? 1;
    let mean = 0;
    for (let k = 0; k < points.length && share > 0; k++) {
      const { weight, legs, root } = points[k];
      mean += weight * legs[i] * normal((side * (root - z - b * wait)) / deviation);
    }
    sums[i < along.length - 1 ? 0 : 1] += share * mean * Math.exp(b * z + (b * b * wait) / 2);
  });
  return sums;
}

const paidBy = ({ side }, [assets, strike]) => side * (assets - strike);

/** At the first of two dates the holder takes the larger of the payoff and a European. */
function twoDates(basket, [first, T], { level, finest, times }) {
  const [origin, rule, nodes] = [seeds(basket.axes).fill(0), smolyak(basket.axes, level), legendre(times)];
  const { along, side, yields } = basket;
  const europeanFrom = (t, y, points) => {
    const ahead = outlook(basket, t, y, T - t, points);
    const forwards = basket.legsAt(t, y).map((leg, i) => leg * Math.exp(-yields[i] * (T - t)));
    return (z) => paidBy(basket, worthOf(basket, forwards, z)) - paidBy(basket, unexercised(basket, ahead, z));
  };
  const reach = 7 + Math.max(...along) * Math.sqrt(first);
  const premium = total(rule, ([move, weight]) => {
    const y = move.map((x) => x * Math.sqrt(first));
    const [legs, european] = [basket.legsAt(first, y), europeanFrom(first, y, rule)];
    // x counts deviations towards the money.
    const gainAt = (x, z = side * x * Math.sqrt(first)) => paidBy(basket, worthOf(basket, legs, z)) - european(z);
    let [low, high] = [-reach, reach];
    while (high - low > 2e-3) {
      if (gainAt((low + high) / 2) > 0) high = (low + high) / 2;
      else low = (low + high) / 2;
    }
    const [from, length] = [(low + high) / 2, reach - (low + high) / 2];
    const gainOver = ([node, share], _, x = from + (length * (1 + node)) / 2) =>
      share * gainAt(x) * Math.exp((-x * x) / 2);
    return (weight * length * total(nodes, gainOver)) / Math.sqrt(2 * Math.PI);
  });
  return europeanFrom(0, origin, smolyak(basket.axes, finest))(0) + premium;
}

/** The products of Hermite polynomials of these orders at a point, each of variance 1. */
function modesAt(point, modes) {
  const byAxis = point.map((x) => {
    const values = [1, x];
    for (let k = 1; k < modes.at(-1)[0]; k++)
      values.push((x * values[k] - Math.sqrt(k) * values[k - 1]) / Math.sqrt(k + 1));
    return values;
  });
  return modes.map((order) => order.reduce((product, k, j) => product * byAxis[j][k], 1));
}

/**
 * The integral equation of the boundary (Broadie and Detemple 1997), by the fixed point of Andersen, Lake and Offengenden
 * (2016). The option's excess over its payoff is what the holder forgoes while waiting, and on the boundary that is 0.
 * There log²(basket / strike) is a polynomial in y, and another in the root of the time left.
 */
function american(basket, T, { degree, lead, level, finest, times, rounds }) {
  const { axes, side, yields } = basket;
  const [modes, nodes] = [orders(axes, degree), smolyak(axes, degree)];
  // The nodes spread as y does, from a little before today. Nodes that stood still would make the iteration unstable.
  const deviationAt = (t) => Math.sqrt(t + lead * T);
  const timeAt = (k) => T * (1 - knots[k] ** 2);
  const knots = seeds(times + 1).map((k) => (1 - Math.cos((Math.PI * k) / times)) / 2);
  const ratioOf = (square) => Math.exp(side * Math.sqrt(Math.max(0, square)));

  /** The waits are gathered at both ends, where the chance of exercise moves as a root. */
  function future(t, y, waits, [rule, atMaturity]) {
    const stops = waits.map(([node, weight]) => {
      const angle = (Math.PI / 4) * (1 + node);
      const ahead = outlook(basket, t, y, (T - t) * Math.sin(angle) ** 2, rule);
      const left = Math.sqrt(1 - t / T) * Math.cos(angle);
      const lagrange = knots.map((own) => knots.reduce((p, x) => (x === own ? p : (p * (left - x)) / (own - x)), 1));
      const shapes = ahead.points.map((point) =>
        modesAt(
          point.y.map((x) => x / deviationAt(t + ahead.wait)),
          modes,
        ),
      );
      const span = (Math.PI / 2) * weight * (T - t) * Math.sin(2 * angle);
      return { ahead, lagrange, shapes, shares: yields.map((q) => q * span) };
    });
    const last = outlook(basket, t, y, T - t, atMaturity);
    return (z) =>
      stops.reduce(
        (sums, { ahead, lagrange, shapes, shares }) => {
          const now = modes.map(() => 0);
          for (let k = 0; k <= times; k++) for (let m = 0; m < now.length; m++) now[m] += lagrange[k] * boundary[k][m];
          ahead.points.forEach(
            (point, k) => (point.root = rootOf(basket, point.legs, ratioOf(inner(now, shapes[k])), point.root)),
          );
          return unexercised(basket, ahead, z, shares).map((sum, k) => sum + sums[k]);
        },
        unexercised(basket, last, z),
      );
  }

  const places = knots.map((_, k) => nodes.map(([point]) => point.map((x) => x * deviationAt(timeAt(k)))));
  const atNodes = nodes.map(([point]) => modesAt(point, modes));
  const projections = modes.map((_, m) => nodes.map(([, weight], n) => weight * atNodes[n][m]));
  const fit = (ratios, squares = ratios.map((ratio) => Math.log(ratio) ** 2)) =>
    projections.map((row) => inner(row, squares));
  // Just before maturity the holder waits, even in the money, while the yields received exceed those forgone.
  const limits = places[0].map((y) => {
    const legs = basket.legsAt(T, y);
    if (yields.slice(0, -1).every((q) => q === 0)) return 1;
    const [assets, strike] = worthOf(
      basket,
      legs,
      rootOf(
        basket,
        legs.map((leg, i) => leg * yields[i]),
        1,
      ),
    );
    return side * (assets - strike) > 0 ? assets / strike : 1;
  });
  const boundary = knots.map(() => fit(limits));
  const waits = legendre(times + 3);
  const ratiosAt = (k) => atNodes.map((shape) => ratioOf(inner(boundary[k], shape)));
  // Each gives the fixed point's next ratios at a time.
  const [roughly, finely] = [
    [0, 0],
    [level, level + 2],
  ].map((levels) => {
    const rules = levels.map((each) => smolyak(axes, each));
    const futures = places.map((ys, k) => k > 0 && ys.map((y) => future(timeAt(k), y, waits, rules)));
    return (k) =>
      ratiosAt(k).map((ratio, n) => {
        const [assets, strike] = futures[k][n](rootOf(basket, basket.legsAt(timeAt(k), places[k][n]), ratio));
        return (ratio * strike) / assets;
      });
  });
  // It converges slowly, so it runs on one point for y, and now and then the fine rules measure that one's defect.
  for (let round = 0; round <= rounds; round++) {
    const defects = knots.map((_, k) => {
      const [fine, rough] = round > 0 && k > 0 ? [finely(k), roughly(k)] : [];
      return nodes.map((_, n) => (fine ? fine[n] / rough[n] : 1));
    });
    for (const k of seeds(ITERATIONS).flatMap(() => seeds(times, 1)))
      boundary[k] = fit(roughly(k).map((ratio, n) => ratio * defects[k][n]));
  }
  const origin = seeds(axes).fill(0);
  const [assets, strike] = worthOf(basket, basket.legsAt(0, origin), 0);
  if (side * (assets / strike - ratioOf(inner(boundary[times], modesAt(origin, modes)))) > 0)
    return side * (assets - strike);
  const today = future(
    0,
    origin,
    legendre(6 * times),
    [level + 2, finest].map((each) => smolyak(axes, each)),
  );
  return side * (assets - strike) - paidBy(basket, today(0));
}

/** Whether the holder exercises on one side along z, and a Bermudan has two dates. */
export const isOneSided = (trade) =>
  basketOf(trade).isSolved && (trade.exercise === "american" || trade.exerciseTimes.length === 2);

/** The price with its own error, from two solutions that differ in every setting. */
export function basketExercise(trade) {
  const basket = basketOf(trade);
  // Few axes can afford finer rules.
  const more = [3, 1, 0, 0][basket.axes - 1];
  const [fine, coarse] = [1, 0].map((finer) => {
    const finest = 6 + finer + 3 * more;
    if (trade.exercise !== "american") {
      const level = (basket.axes < 4 ? 3 : 2) + finer + more;
      return twoDates(basket, trade.exerciseTimes, { level, finest, times: 14 + 4 * finer });
    }
    const inSpace = {
      degree: 2 + finer * Math.min(1, more),
      lead: 0.15 + 0.2 * finer,
      level: 1 + finer + more,
      finest,
    };
    const inTime = { times: 5 + finer * (1 + more) + more, rounds: 2 + finer + more };
    return american(basket, trade.maturity, { ...inSpace, ...inTime });
  });
  return { price: fine, error: Math.abs(fine - coarse) + 1e-9 * trade.strike };
}
