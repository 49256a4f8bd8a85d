// A European on assets that are independent given one factor, as they are under one correlation for every pair. Given
// the factor, the chance that the others trail a value is a product, so any number of assets needs only two integrals:
// over the factor, and over the leader's log value x. For the best asset, with fᵢ and Fᵢ the conditional normal density
// and distribution of asset i's log value, asset j's term is ± E ∫ eˣ fⱼ(x) Πᵢ≠ⱼ Fᵢ(x) dx over the x in the money.
import { cdf, density } from "../../math/normal.js";
import { gram } from "../../math/vectors.js";
import type { Job, Problem } from "../../methods/computation.js";
import { gaussLegendre } from "../../methods/gauss-legendre.js";
import { trapezoid } from "../../methods/rules.js";
import type { QuadratureLevels } from "./iterated-quadrature.js";
import { assetLoadings, legValues, type Rainbow } from "./rainbow.js";

/** An asset's deviations at maturity: that from the factor, and its own. */
interface Exposure {
  readonly shared: number;
  readonly own: number;
}

interface FactorProblem extends Problem, Pick<Rainbow, "side" | "direction" | "payout"> {
  readonly kernel: "one factor";
  /** The legs' values for delivery at maturity. */
  readonly prepaid: Float64Array;
  readonly exposures: readonly Exposure[];
}

interface FactorJob extends Job {
  readonly factorNodes: number;
  /** Of the leader's log value. */
  readonly panels: number;
  readonly withFacets: boolean;
}

/** Both integrals end this many standard deviations out. */
const DEVIATIONS = 7.5;
const PANEL_NODES = 8;
/** A covariance fits if it is off by no more than this share of its assets' deviations. */
const FIT = 1e-13;
/** Each asset's own deviation must be at least this share of the largest asset's whole, or the integrands are steps. */
const LEAST_OWN = 0.02;

/** From the largest covariance, which with a third asset gives one loading: cᵢⱼ cᵢₖ / cⱼₖ is the square of asset i's. */
function exposuresOf(rainbow: Rainbow): Exposure[] | undefined {
  const covariance = gram(assetLoadings(rainbow));
  const deviations = covariance.map((row, i) => Math.sqrt(row[i]));
  const pairs = covariance.flatMap((row, i) => row.slice(0, i).map((value, j) => ({ i, j, value })));
  const { i, j, value } = pairs.reduce((a, b) => (Math.abs(b.value) > Math.abs(a.value) ? b : a));
  const third = [...covariance.keys()]
    .filter((k) => k !== i && k !== j)
    .reduce((a, b) => (Math.abs(covariance[j][b]) > Math.abs(covariance[j][a]) ? b : a));
  const pivot = Math.sqrt((value * covariance[i][third]) / covariance[j][third]);
  const shared = covariance[i].map((entry, k) => (value === 0 ? 0 : k === i ? pivot : entry / pivot));
  const own = shared.map((x, k) => Math.sqrt(covariance[k][k] - x * x));
  const fits =
    pairs.every((p) => Math.abs(p.value - shared[p.i] * shared[p.j]) <= FIT * deviations[p.i] * deviations[p.j]) &&
    own.every((x) => x >= LEAST_OWN * Math.max(...deviations));
  return fits ? own.map((x, k) => ({ shared: shared[k], own: x })) : undefined;
}

/** A digital has one term, that every asset trails the strike, and so needs only the integral over the factor. */
const termsOf = ({ prepaid, payout }: FactorProblem): number => (payout === undefined ? prepaid.length : 1);

/** Adds `weight` times the legs' terms, and the facets' if there is room for them, given the means of the logarithms. */
function addGiven(
  problem: FactorProblem,
  panels: number,
  means: Float64Array,
  weight: number,
  totals: Float64Array,
): void {
  const { exposures, prepaid, side, direction, payout } = problem;
  const d = exposures.length;
  const withFacets = totals.length > termsOf(problem);
  /** Each asset's density at a log value over its chance of trailing it. */
  const hazards = new Float64Array(d);
  const allTrail = (logValue: number): number => {
    let product = 1;
    for (let i = 0; i < d && product > 0; i++) {
      const z = (side * (logValue - means[i])) / exposures[i].own;
      const chance = z < -DEVIATIONS - 1 ? 0 : cdf(z);
      hazards[i] = chance > 0 ? density(z) / (exposures[i].own * chance) : 0;
      product *= chance;
    }
    return product;
  };

  const strike = prepaid[d];
  if (payout !== undefined) {
    const mass = -side * direction * weight * payout * allTrail(Math.log(strike));
    totals[0] += mass;
    for (let j = 0, facet = 1; j <= d && withFacets; j++) {
      for (let i = 0; i < j; i++) totals[facet++] += mass * hazards[i] * (j < d ? hazards[j] : 1);
    }
    return;
  }
  const atStrike = weight * strike * allTrail(Math.log(strike));
  totals[d] += side * atStrike;
  if (withFacets) hazards.forEach((hazard, i) => (totals[totals.length - d + i] += atStrike * hazard));

  const leader = (offset: (own: number) => number): number =>
    side * Math.max(...exposures.map(({ own }, i) => side * (means[i] + offset(own))));
  const low = Math.max(
    leader((own) => -DEVIATIONS * own),
    direction > 0 ? Math.log(strike) : -Infinity,
  );
  const high = Math.min(
    leader((own) => (DEVIATIONS + own) * own),
    direction > 0 ? Infinity : Math.log(strike),
  );
  const { nodes, weights } = gaussLegendre(PANEL_NODES);
  const width = (high - low) / panels;
  for (let n = 0; n < panels * PANEL_NODES && width > 0; n++) {
    const logValue = low + width * (Math.floor(n / PANEL_NODES) + nodes[n % PANEL_NODES]);
    const mass = weight * width * weights[n % PANEL_NODES] * Math.exp(logValue) * allTrail(logValue);
    for (let j = 0, facet = d + 1; j < d; j++) {
      totals[j] += direction * mass * hazards[j];
      if (withFacets) for (let i = 0; i < j; i++) totals[facet++] += side * direction * mass * hazards[i] * hazards[j];
    }
  }
}

const factorRange = (exposures: readonly Exposure[]): number =>
  DEVIATIONS + Math.max(...exposures.map(({ shared }) => Math.abs(shared)));

export function solveOneFactor(problem: FactorProblem, jobs: readonly FactorJob[]): number[][] {
  const { exposures, prepaid } = problem;
  const d = exposures.length;
  const centres = Float64Array.from(
    exposures,
    ({ shared, own }, i) => Math.log(prepaid[i]) - (shared ** 2 + own ** 2) / 2,
  );
  return jobs.map(({ factorNodes, panels, withFacets }) => {
    const totals = new Float64Array(termsOf(problem) + (withFacets ? (d * (d + 1)) / 2 : 0));
    const { nodes, weights } = trapezoid(factorNodes, factorRange(exposures));
    nodes.forEach((factor, n) => {
      const means = centres.map((centre, i) => centre + exposures[i].shared * factor);
      addGiven(problem, panels, means, weights[n], totals);
    });
    return Array.from(totals);
  });
}

/** Nothing unless one factor explains all the covariances. There must be at least three assets. */
export function oneFactorLevels(rainbow: Rainbow): QuadratureLevels | undefined {
  const exposures = exposuresOf(rainbow);
  if (!exposures) return undefined;
  const d = exposures.length;
  const narrowest = Math.min(...exposures.map(({ own }) => own));
  const widest = Math.max(...exposures.map(({ own }) => own * (1 + own / (2 * DEVIATIONS))));
  const steepest = Math.max(...exposures.map(({ shared, own }) => Math.abs(shared) / own));
  const { side, direction, payout } = rainbow;
  const problem: FactorProblem = {
    kernel: "one factor",
    prepaid: legValues(rainbow, 1),
    side,
    direction,
    payout,
    exposures,
  };
  return {
    problem,
    // The tails beyond `DEVIATIONS` add to the rounding.
    rounding: 10,
    at(fineness, withFacets) {
      const factorNodes = Math.ceil(1.5 * fineness * factorRange(exposures) * Math.hypot(1, 1.5 * steepest));
      const panels = Math.ceil((2.5 * fineness * widest) / narrowest);
      const nodes = payout === undefined ? [factorNodes, panels * PANEL_NODES] : [factorNodes];
      const points = nodes.reduce((a, b) => a * b);
      const job: FactorJob = { factorNodes, panels, withFacets, cost: 2e4 + points * d * (30 + (withFacets ? d : 0)) };
      return { jobs: [job], points, nodes };
    },
  };
}
