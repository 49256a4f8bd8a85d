// Whether a product of powers of the assets has a finite mean under a volatility model. With the product as the unit of
// account, its mean is that of exp(½ ∫ σᵀQσ dt), where Qᵢⱼ = wᵢCᵢⱼwⱼ − δᵢⱼwᵢ and C is the correlation. Far from 0 the
// volatilities move like dσ = Bσ dt + noise of covariance N, with Bᵢⱼ = xᵢρᵢCᵢⱼwⱼ − δᵢⱼkᵢ. So the mean is finite for as long
// as some P(t), which starts at 0 and stays finite, has
//
//   σᵀP′σ ≥ σᵀ (Q + PB + BᵀP + PNP) σ   for every σ that the model allows.
//
// Two kinds of P are tried. The answer is exact on independent assets, and wherever σ may have either sign. Otherwise the
// mean may last longer.
import { largestMagnitude, type Matrix, sum } from "../math/vectors.js";
import { isPastBarrier } from "../products/payoff.js";
import { barrierOf, compoundOf } from "../products/product.js";
import { decayed } from "./axes.js";
import type { ModelName } from "./model.js";
import type { ResolvedTrade } from "./resolved-trade.js";

interface Tail {
  /** k over κ, and x over ξ. */
  readonly share: number;
  /** The signs that ρ has in effect: that of |y| turns where y is negative. */
  readonly turns: readonly number[];
  /** Whether σ may be negative. If not, a negative cross term can only lower the mean. */
  readonly isSigned: boolean;
}

const TAILS: Partial<Record<ModelName, Tail>> = {
  heston: { share: 1 / 2, turns: [1], isSigned: false },
  steinstein: { share: 1, turns: [1, -1], isSigned: false },
  schobelzhu: { share: 1, turns: [1], isSigned: true },
};

/** One asset's volatility, on one side of 0. Its noise is x, and `lever` is xρ. */
interface Branch {
  readonly asset: number;
  readonly w: number;
  readonly k: number;
  readonly x: number;
  readonly lever: number;
}

interface System {
  readonly branches: readonly Branch[];
  readonly correlation: Matrix;
  readonly isSigned: boolean;
  /** A multiple of Q to take in its place. */
  readonly times: number;
}

/** A step of the full equation is this share of its shortest time scale. One that needs more steps is given up. */
const FULL = { step: 0.04, mostSteps: 5000 };
/** The cross terms are held at their midpoint values over each of this many steps. */
const STEPS = 128;
/** The sizes tried are these powers of each volatility's deviation. */
const SIZINGS = [0, 1 / 2, 1];
const PRECISION = 1e-4;

/** p after a time under p′ = a + 2bp + cp², with c > 0. It is kept from going below 0, which only adds to the bound. */
function riccati(p: number, a: number, b: number, c: number, time: number): number {
  const square = b * b - a * c;
  const angle = Math.sqrt(Math.abs(square)) * time;
  if (square < 0 && angle >= Math.PI / 2) return Infinity;
  const span = angle === 0 ? time : (time * (square > 0 ? Math.tanh(angle) : Math.tan(angle))) / angle;
  const [above, below] = [p + span * (b * p + a), 1 - span * (c * p + b)];
  return above <= 0 && a <= 0 ? 0 : below > 0 ? Math.max(0, above) / below : Infinity;
}

/** A diagonal P. Each cross term Rσᵢσⱼ is bounded by R (σᵢ² sⱼ/sᵢ + σⱼ² sᵢ/sⱼ) / 2, which holds for any sizes s. */
function diagonalLasts({ branches, correlation, isSigned, times }: System, time: number, sizing: number): boolean {
  const sizes = branches.map(({ k, x }) => (x * Math.sqrt(decayed(2 * k, time))) ** sizing);
  const advance = (from: readonly number[], at: readonly number[], span: number) =>
    branches.map(({ asset, w, k, x, lever }, b) => {
      const loads = correlation.map(() => 0);
      branches.forEach((other, o) => {
        if (other.asset === asset) return;
        const both = (w + lever * at[b]) * (other.w + other.lever * at[o]) + (times - 1) * w * other.w;
        const cross = (correlation[asset][other.asset] * both * sizes[o]) / sizes[b];
        loads[other.asset] = Math.max(loads[other.asset], isSigned ? Math.abs(cross) : cross);
      });
      return riccati(from[b], times * w * (w - 1) + sum(loads), lever * w - k, x * x, span);
    });
  let p = branches.map(() => 0);
  for (let step = 0; step < STEPS; step++) {
    const middle = advance(p, p, time / STEPS / 2);
    p = advance(p, middle, time / STEPS);
    if (!Number.isFinite(sum(middle) + sum(p))) return false;
  }
  return true;
}

/**
 * The P that gives equality, by the midpoint rule. It sees assets that hedge each other. A σ that is reflected at 0 allows
 * it only while no entry off the diagonal is positive.
 */
function fullLasts({ branches, correlation, isSigned, times }: System, time: number): boolean {
  const matrix = (entry: (i: number, j: number) => number) =>
    branches.map((_, i) => branches.map((_, j) => entry(i, j)));
  const product = (a: Matrix, b: Matrix) => matrix((i, j) => sum(a[i].map((entry, l) => entry * b[l][j])));
  const size = (a: Matrix) => largestMagnitude(a.flat());
  const c = matrix((i, j) => correlation[branches[i].asset][branches[j].asset]);
  const q = matrix((i, j) => times * branches[i].w * (c[i][j] * branches[j].w - Number(i === j)));
  const b = matrix((i, j) => branches[i].lever * c[i][j] * branches[j].w - (i === j ? branches[i].k : 0));
  const n = matrix((i, j) => (i === j ? branches[i].x ** 2 : branches[i].lever * c[i][j] * branches[j].lever));
  const advance = (from: Matrix, at: Matrix, span: number) => {
    const [pulled, spread] = [product(at, b), product(at, product(n, at))];
    return matrix((i, j) => from[i][j] + span * (q[i][j] + pulled[i][j] + pulled[j][i] + spread[i][j]));
  };
  const usual = size(b) + Math.sqrt(size(product(n, q))) + 1 / time;
  let p = matrix(() => 0);
  for (let step = 0, left = time; left > 0; step++) {
    const rate = usual + size(product(n, p));
    if (step > FULL.mostSteps || !(rate < usual / PRECISION)) return false;
    const span = Math.min(left, FULL.step / rate);
    p = advance(p, advance(p, p, span / 2), span);
    if (!isSigned && p.some((row, i) => row.some((entry, j) => i !== j && entry > 0))) return false;
    left -= span;
  }
  return true;
}

/** Whether a product of these powers is at most a weighted mean of the assets and 1, and so finite under any model. */
export function isBelowMean(weights: readonly number[]): boolean {
  return weights.every((w) => w >= 0) && sum(weights) <= 1 + 1e-12;
}

/** For how long a price rests on the mean of a product of powers of the assets. It is 0 if the payoff is bounded. */
export function exposedTime(trade: ResolvedTrade): number {
  const { underlying, payoff, maturity } = trade.product;
  const [barrier, compound] = [barrierOf(trade.product), compoundOf(trade.product)];
  const isCapped = barrier?.kind === "knockOut" && (barrier.side * underlying.weights[0] > 0 || isPastBarrier(trade));
  if (underlying.kind !== "geometric" || payoff.direction < 0 || isCapped) return 0;
  return compound?.direction === -1 ? maturity - compound.time : maturity;
}

function hasMean({ product, market, model }: ResolvedTrade, time: number, times = 1): boolean {
  const [{ weights }, { correlation }] = [product.underlying, market];
  const { kappa = [], theta = [], xi = [], rho = [], v0 = [] } = model.parameters;
  const tail = TAILS[model.name];
  if (!tail || time === 0 || isBelowMean(weights)) return true;
  const branches = weights.flatMap((w, asset) => {
    const [k, x] = [tail.share * kappa[asset], tail.share * xi[asset]];
    const isStill = x === 0 || (v0[asset] === 0 && k * theta[asset] === 0);
    return isStill ? [] : tail.turns.map((turn) => ({ asset, w, k, x, lever: turn * x * rho[asset] }));
  });
  const system = { branches, correlation, isSigned: tail.isSigned, times };
  if (SIZINGS.some((sizing) => diagonalLasts(system, time, sizing))) return true;
  return branches.length > 1 && tail.turns.length === 1 && fullLasts(system, time);
}

/** The largest share, up to 1, at which something still holds that holds at 0. */
function largestShare(holds: (share: number) => boolean): number {
  if (holds(1)) return 1;
  let [low, high] = [0, 1];
  while (high - low > PRECISION * high && high > Number.EPSILON) {
    const middle = (low + high) / 2;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/** For how much of this time the mean is sure to be finite. */
export function finiteUntil(trade: ResolvedTrade, time: number): number {
  return time * largestShare((share) => hasMean(trade, share * time));
}

/**
 * From 0 to 1: how near the mean is to being infinite, as Q over the least multiple of it that makes it so. The paths
 * that carry the mean have volatilities up to 1/√(1 − this) times as far out as the usual ones.
 */
export function nearness(trade: ResolvedTrade): number {
  const time = exposedTime(trade);
  return 1 - largestShare((share) => hasMean(trade, time, 1 / Math.max(PRECISION, 1 - share)));
}
