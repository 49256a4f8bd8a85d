// One step of local volatility as a Bass martingale (Bass 1983; Conze and Henry-Labordère 2021). With S the price over
// its forward and a = σS, the step ends at S = G(y + ΔW), from the y at which E G(y + ΔW) is the S that it starts at. So
// whatever the volatility, it keeps the mean exactly, and rises with its start and with ΔW.
//
// G solves G′ = a²/ã, with ã² = E a / E (1/a) over half a step of the Lamperti coordinate ∫ dS/a. Where a is smooth, that
// gives the martingale the volatility a at the middle of the step, which is of second order, and exact where a is linear.
// Where a is too rough for the step, ã² is the harmonic mean of a², at which the diffusion then spreads, and the density
// keeps its ripples of 1/a².
import { LRUCache } from "lru-cache";
import { type Spline, volAt } from "../../market/surface/slice.js";
import { RisingCubic } from "../../math/rising-cubic.js";

/** Between x = log S and y. */
export interface BassStep {
  /** From x at the start. */
  readonly enter: RisingCubic;
  /** To x at the end. */
  readonly leave: RisingCubic;
}

const NODES_PER_KNOT = 5;
/** Nodes are at most this many of a kernel's deviations apart. The trapezoidal rule then misses by exp(−2π²/0.8²). */
const KERNEL_SPACING = 0.8;
/** Past the knots, where volatility is flat, the spacing grows by this share of the distance. */
const WIDENING = 0.15;
/** A kernel's deviations on each side. S tilts it by a step's deviation, so that is added. */
const REACH = 6;
/** The most that a step's deviation may be. A price that moves so far is all but lost, and finer steps lift the limit. */
const MOST_DEVIATION = 3;
/** Of the median volatility. Below it a price all but stands still, and the Lamperti coordinate is endless. */
const LEAST_VOL = 0.01;

interface Nodes {
  readonly x: number[];
  /** The Lamperti coordinate, and its derivative by the node's number. */
  readonly y: number[];
  readonly weights: number[];
  readonly vols: number[];
}

/** Nodes that resolve both the knots and the kernel. They are smooth in their number, by Runge and Kutta's rule. */
function nodesOf(spline: Spline, deviation: number, margin: number, most: number): Nodes {
  const { from, spacing, logVols } = spline;
  const [low, high] = [from - spacing, from + logVols.length * spacing];
  const least = LEAST_VOL * Math.exp(Float64Array.from(logVols).sort()[logVols.length >> 1]);
  let vol = 0;
  const weightAt = (x: number) => {
    vol = Math.min(most, Math.max(least, volAt(spline, x)));
    const outside = WIDENING * Math.max(0, low - x, x - high);
    const longest = Math.sqrt((spacing / NODES_PER_KNOT) ** 2 + outside * outside);
    return 1 / Math.sqrt((vol / longest) ** 2 + (KERNEL_SPACING * deviation) ** -2);
  };
  const nodes: Nodes = { x: [], y: [], weights: [], vols: [] };
  for (const way of [-1, 1]) {
    for (let x = (low + high) / 2, y = 0, end = Infinity; way * y < end;) {
      const w1 = weightAt(x), x1 = way * w1 * vol; // prettier-ignore
      if (way < 0 || y > 0) {
        nodes.x.push(x);
        nodes.y.push(y);
        nodes.weights.push(w1);
        nodes.vols.push(vol);
      }
      const w2 = weightAt(x + x1 / 2), x2 = way * w2 * vol; // prettier-ignore
      const w3 = weightAt(x + x2 / 2), x3 = way * w3 * vol; // prettier-ignore
      const w4 = weightAt(x + x3), x4 = way * w4 * vol; // prettier-ignore
      x += (x1 + 2 * (x2 + x3) + x4) / 6;
      y += (way * (w1 + 2 * (w2 + w3) + w4)) / 6;
      if (end === Infinity && (x < low || x > high)) end = way * y + margin;
    }
    if (way < 0) for (const list of [nodes.x, nodes.y, nodes.weights, nodes.vols]) list.reverse();
  }
  return nodes;
}

/** Gives the means of two functions under a normal about each node that is at least its reach from both ends. */
function forMeans(
  { y, weights }: Pick<Nodes, "y" | "weights">,
  [f, g]: readonly (readonly number[])[],
  deviation: number,
  reach: number,
  take: (node: number, ofF: number, ofG: number) => void,
): void {
  const [half, scale] = [reach * deviation, -0.5 / deviation ** 2];
  const [totals, ofF, ofG] = [weights, f, g].map((own, n) =>
    Float64Array.from(own, (v, j) => (n ? v * weights[j] : v)),
  );
  for (let j = 0; j < y.length; j++) {
    for (let k = j + 1; k < y.length && y[k] - y[j] < half; k++) {
      const kernel = Math.exp(scale * (y[k] - y[j]) * (y[k] - y[j]));
      const ahead = kernel * weights[k], behind = kernel * weights[j]; // prettier-ignore
      totals[j] += ahead;
      ofF[j] += ahead * f[k];
      ofG[j] += ahead * g[k];
      totals[k] += behind;
      ofF[k] += behind * f[j];
      ofG[k] += behind * g[j];
    }
    if (y[j] - half > y[0] && y[j] + half < y[y.length - 1]) take(j, ofF[j] / totals[j], ofG[j] / totals[j]);
  }
}

/** The running integral of a positive function by the node's number: Simpson's rule, with a cubic in its logarithm. */
function integrated(f: readonly number[]): number[] {
  const totals = [0];
  for (let j = 1; j < f.length; j++) {
    const ends = f[j - 1] * f[j];
    const bend = j > 1 && j + 1 < f.length ? ends / (f[j - 2] * f[j + 1]) : 1;
    totals.push(totals[j - 1] + (f[j - 1] + 4 * Math.sqrt(ends) * bend ** (1 / 16) + f[j]) / 6);
  }
  return totals;
}

function tabulated(spline: Spline, length: number, resolved: number): BassStep {
  const [share, whole, half] = [length / resolved, Math.sqrt(resolved), Math.sqrt(resolved / 2)];
  const wing = Math.exp(Math.max(spline.logVols[0], spline.logVols[spline.logVols.length - 1]));
  const reach = REACH + Math.min(MOST_DEVIATION, wing * whole);
  const nodes = nodesOf(spline, half, reach * (whole + half), MOST_DEVIATION / whole);
  const { x, vols } = nodes;
  const prices = x.map(Math.exp);
  const a = prices.map((price, j) => price * vols[j]);
  const [slopes, weights] = [[...vols], [...nodes.weights]];
  forMeans(nodes, [a, a.map((own) => 1 / own)], half, reach, (j, mean, ofInverse) => {
    const sharpening = (a[j] * Math.sqrt(ofInverse / mean)) ** share;
    slopes[j] *= sharpening;
    weights[j] /= sharpening;
  });
  const y = integrated(weights);
  const [starts, entries, entrySlopes]: number[][] = [[], [], []];
  const growths = prices.map((price, j) => price * slopes[j]);
  forMeans({ y, weights }, [prices, growths], whole, reach, (j, mean, growth) => {
    const start = x[j] + share * (Math.log(mean) - x[j]);
    if (start <= starts[starts.length - 1]) return;
    starts.push(start);
    entries.push(y[j]);
    entrySlopes.push(1 / (slopes[j] + share * (growth / mean - slopes[j])));
  });
  return { enter: new RisingCubic(starts, entries, entrySlopes), leave: new RisingCubic(y, x, slopes) };
}

/** Of some 25 kB each. */
const steps = new LRUCache<string, BassStep>({ max: 800 });

/**
 * Steps are kept by value, so a sheet's trades and a trade's jobs share them.
 * @param length in years
 * @param shortest a step below this would need too many nodes, and takes its share of the means over this time
 */
export function bassStep(spline: Spline, length: number, shortest = 0): BassStep {
  const rounded = Number(length.toPrecision(11));
  const resolved = Math.max(shortest, rounded);
  const key = JSON.stringify([rounded, resolved, spline.from, spline.spacing, spline.logVols]);
  const step = steps.get(key) ?? tabulated(spline, rounded, resolved);
  steps.set(key, step);
  return step;
}
