// A model as data, blind to any solver. With τ the time left, a price u(τ, x) on the model's axes solves
//
//   ∂u/∂τ = Σ terms  scale · Π factors  coefficient(x_axis) ∂^order/∂x_axis^order  u
//         + Σ jumps  intensity · (E u(x + size) − u),
//
// a sum of tensor products of one-dimensional operators (Hilber, Kehtari, Schwab and Winter 2010, §4; Griebel and
// Hullmann 2012, §3). The terms include the discounting, and the drift that compensates the jumps.
//
// A description holds functions, so it cannot be sent to a worker. Send the trade, and call `dynamicsOf` there.
import type { FlatMarket } from "../market/market.js";

export type ModelName = "blackscholes" | "localvol" | "heston" | "steinstein" | "schobelzhu" | "scott" | "kou" | "fx";

/** Those whose transform is known in closed form. */
export const FOURIER_MODELS = ["heston", "schobelzhu", "kou"] as const satisfies readonly ModelName[];
export type FourierModel = (typeof FOURIER_MODELS)[number];

type VolatilityParameter = "v0" | "y0" | "kappa" | "theta" | "xi" | "rho";
type JumpParameter = `${"jump" | "marketJump"}${"Intensity" | "UpProbability" | "UpRate" | "DownRate"}`;
type RateParameter = "foreignRate" | "rateKappa" | "rateTheta" | "rateVols";

/** Each has a number for each asset, one for each currency (domestic, foreign), or one in all. */
export type ModelParameters = {
  readonly [Name in VolatilityParameter | JumpParameter | RateParameter]?: readonly number[];
};

/** A model has its own parameters, and no other's. */
export interface Model {
  readonly name: ModelName;
  readonly parameters: ModelParameters;
}

/** The variance that a log price gathers until maturity. */
export interface TotalVariance {
  readonly usual: number;
  /** What it gathers on the paths that go furthest. */
  readonly high: number;
}

/** One state variable. */
export interface Axis {
  /** The asset whose log price this is. Far out, a price grows like an exponential along it. */
  readonly asset?: number;
  /** For a log price: the logarithm of its forward over its spot, and its variance, both until maturity. */
  readonly growth?: number;
  readonly variance?: TotalVariance;
  /** For a factor: the input that is its value today, and has no other part in the model. */
  readonly input?: keyof ModelParameters | "rate";
  readonly today: number;
  /** Where the state all but surely stays until maturity. The two may meet, if it cannot move. */
  readonly lower: number;
  readonly upper: number;
  /** Whether `lower` is the edge of the state space, where diffusion vanishes and the equation itself holds. */
  readonly isDegenerateBelow?: boolean;
  /** Nodes are best spaced like centre + width · sinh(equal steps). */
  readonly centre: number;
  readonly width: number;
  /** A point at which a coefficient has a kink, and a node should lie. */
  readonly kink?: number;
}

export interface Factor {
  readonly axis: number;
  readonly order: 0 | 1 | 2;
  /** It multiplies the derivative from outside: the form is not a divergence. 1 if absent. */
  readonly coefficient?: (x: number) => number;
}

/** The axes that no factor names are left alone. An axis is named at most once, and the orders sum to at most 2. */
export interface OperatorTerm {
  readonly scale: number;
  readonly factors: readonly Factor[];
}

/** A move along one axis, of density p·η₊·exp(−η₊z) for z > 0 and (1 − p)·η₋·exp(η₋z) for z < 0. */
export interface JumpSize {
  readonly axis: number;
  readonly upProbability: number;
  readonly upRate: number;
  readonly downRate: number;
}

/** Events that move the listed axes at once, by independent sizes. */
export interface Jump {
  /** Per year. */
  readonly intensity: number;
  readonly sizes: readonly JumpSize[];
}

export interface Dynamics {
  /** The d log prices come first, in the order of the spots. */
  readonly axes: readonly Axis[];
  /** Which terms there are, and in what order, depends on the model and on d alone. A scale may be 0. */
  readonly terms: readonly OperatorTerm[];
  readonly jumps: readonly Jump[];
}

/** @param reach how far the axes' domains go, in standard deviations of a normal variable. The operator ignores it. */
export type DynamicsOf = (market: FlatMarket, parameters: ModelParameters, maturity: number, reach: number) => Dynamics;

export function term(scale: number, ...factors: Factor[]): OperatorTerm {
  return { scale, factors };
}

export function times(axis: number, coefficient: (x: number) => number): Factor {
  return { axis, order: 0, coefficient };
}

export function slope(axis: number, coefficient?: (x: number) => number): Factor {
  return { axis, order: 1, coefficient };
}

export function curvature(axis: number, coefficient?: (x: number) => number): Factor {
  return { axis, order: 2, coefficient };
}

/** Every pair i < j of `count` things. */
export function pairs(count: number): [number, number][] {
  const upTo = (length: number) => Array.from({ length }, (_, i) => i);
  return upTo(count).flatMap((j) => upTo(j).map((i): [number, number] => [i, j]));
}
