// The domain, mesh and weight of a volatility factor's axis. The model's own domain holds under the pricing measure, and
// is widened for the drift that a claim's unit of account adds. The weight is near the density of the factor at a random
// time of the trade's life, so even the constant on this axis sees the right mean variance.
import type { Axis } from "../../models/model.js";
import type { Claim } from "./claim.js";
import type { AxisDomain } from "./mesh.js";
import { coefficientAt } from "./transform.js";

const OPEN = [false, false] as const;
/** A drift that pushes outward is followed for at most this many e-foldings. */
const MOST_GROWTH = 2;
/** The times whose densities are mixed. They are closer together at the start. */
const TIMES = 12;
/** No density of the mixture has less than this share of the last one's variance, or of a third of the margin squared. */
const LEAST_VARIANCE = 0.25;
/** The share of the mixture that is spread over the whole domain, so that no part of it goes unchecked. */
const BROAD_SHARE = 0.01;
/** With no inflow the weight would have no integral at the edge, so a gamma density's shape is at least this. */
const LEAST_SHAPE = 1e-3;
/** Room for the Greeks, and for a state that cannot move: this share of the factor's scale. */
const MARGIN = { share: 0.05, leastScale: 0.01 };

type Density = (y: number) => number;

/** The factor's moments with its drift linearised at a point: dy = (pull + slope · (y − today)) dt + noise. */
class FactorMoments {
  readonly slope: number;
  private readonly pull: number;

  constructor(
    private readonly claim: Claim,
    axis: number,
    private readonly today: number,
    at: number,
    private readonly margin: number,
  ) {
    const drift = (y: number) => coefficientAt(claim.generator, axis, 1, y);
    this.slope = Math.min((drift(at + margin) - drift(at)) / margin, MOST_GROWTH / claim.maturity);
    this.pull = drift(at) + this.slope * (today - at);
  }

  /** ∫₀ᵗ exp(times · slope · s) ds. */
  growthIntegral(time: number, times = 1): number {
    return this.slope === 0 ? time : Math.expm1(times * this.slope * time) / (times * this.slope);
  }

  mean(time: number): number {
    return this.today + this.pull * this.growthIntegral(time);
  }

  /** The occupation density (1/T) ∫₀ᵀ p(t, y) dt by the midpoint rule, plus a little of the density `broad`. */
  occupation(
    variance: (time: number) => number,
    shape: (mean: number, variance: number) => Density,
    broad: Density,
  ): Density {
    const { maturity } = this.claim;
    const time = (k: number) => maturity * (k / TIMES) ** 2;
    const least = LEAST_VARIANCE * Math.max(variance(maturity), (this.margin / 3) ** 2);
    const parts = Array.from({ length: TIMES }, (_, k) => {
      const stride = this.mean(time(k + 1)) - this.mean(time(k));
      const density = shape(this.mean(time(k + 0.5)), Math.max(variance(time(k + 0.5)), least, stride ** 2 / 2));
      return { share: (2 * k + 1) / TIMES ** 2, density };
    });
    return (y) => parts.reduce((total, { share, density }) => total + share * density(y), BROAD_SHARE * broad(y));
  }
}

function normal(mean: number, variance: number): Density {
  return (y) => Math.exp(-((y - mean) ** 2) / (2 * variance)) / Math.sqrt(2 * Math.PI * variance);
}

/** Stirling's formula scales it, to a few percent. */
function gamma(shape: number, scale: number): Density {
  const logGamma = (shape + 0.5) * Math.log(shape + 1) - shape - 1 + Math.log(Math.sqrt(2 * Math.PI) / shape);
  return (y) => Math.exp((shape === 1 ? 0 : (shape - 1) * Math.log(y / scale)) - y / scale - logGamma) / scale;
}

function normalDomain(claim: Claim, axis: number, own: Axis, deviations: number, margin: number): AxisDomain {
  const { today, centre, width, kink } = own;
  const { maturity } = claim;
  const moments = new FactorMoments(claim, axis, today, centre, margin);
  const variance = (time: number) =>
    2 * coefficientAt(claim.generator, axis, 2, centre) * moments.growthIntegral(time, 2);
  const [end, spread] = [moments.mean(maturity), deviations * Math.sqrt(variance(maturity))];
  const [lower, upper] = [Math.min(own.lower, end - spread) - margin, Math.max(own.upper, end + spread) + margin];
  const weight = moments.occupation(
    variance,
    normal,
    normal((lower + upper) / 2, ((upper - lower) / (2 * deviations)) ** 2),
  );
  return { lower, upper, ends: OPEN, foci: [{ at: centre, width: Math.max(width, margin) }], kink, weight };
}

/** Diffusion vanishes at the edge, which is 0, like noise · y. The square root of y is then near normal. */
function squareRootDomain(claim: Claim, axis: number, own: Axis, deviations: number, margin: number): AxisDomain {
  const { maturity } = claim;
  const moments = new FactorMoments(claim, axis, own.today, 0, margin);
  const noise = coefficientAt(claim.generator, axis, 2, margin) / margin;
  const inflow = coefficientAt(claim.generator, axis, 1, 0);
  const variance = (time: number) =>
    noise *
    moments.growthIntegral(time) *
    (2 * own.today * Math.exp(moments.slope * time) + inflow * moments.growthIntegral(time));
  const spread = deviations * Math.sqrt((noise * moments.growthIntegral(maturity)) / 2);
  const [first, last] = [own.today, Math.max(0, moments.mean(maturity))].map(Math.sqrt);
  const upper = Math.max(own.upper, (last + spread) ** 2) + margin;
  const lower = Math.max(0, Math.max(0, Math.min(first, last) - spread) ** 2 - margin);

  // The equation is symmetric under the weight y^(inflow/noise − 1). If the state can reach the edge, only that weight
  // selects the solution that reflects there.
  const least = lower === 0 && noise > 0 ? Math.max(LEAST_SHAPE, Math.min(1, inflow / noise)) : 1;
  const shape = (mean: number, spread: number) => {
    const power = Math.max(least, mean ** 2 / spread);
    return gamma(power, Math.max(mean, margin / 100) / power);
  };
  const weight = moments.occupation(variance, shape, gamma(least, (2 * upper) / deviations ** 2));
  const foci = [{ at: 0, width: Math.max(own.width, margin / 50) }];
  return { lower, upper, ends: OPEN, foci, weight, ...(lower === 0 && { power: least - 1 }) };
}

export function factorDomain(claim: Claim, axis: number, own: Axis, deviations: number): AxisDomain {
  const margin = MARGIN.share * Math.max(Math.abs(own.today), own.upper - own.lower, MARGIN.leastScale);
  return (own.isDegenerateBelow ? squareRootDomain : normalDomain)(claim, axis, own, deviations, margin);
}
