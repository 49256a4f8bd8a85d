// A European on a few assets, as one job of Plackett's reduction for each orthant.
import { sum } from "../../math/vectors.js";
import type { Job, Problem } from "../../methods/computation.js";
import type { QuadratureLevels } from "./iterated-quadrature.js";
import type { OrthantSum, Term } from "./orthants.js";
import { leastEigenvalueOf, plackett, plackettCost } from "./plackett.js";

interface PlackettJob extends Job {
  readonly term: Term;
  readonly leastEigenvalue: number;
  readonly nodes: number;
}

export function solvePlackett(_: Problem, jobs: readonly PlackettJob[]): number[][] {
  return jobs.map(({ term, nodes, leastEigenvalue }) => [term.weight * plackett(term, nodes, leastEigenvalue)]);
}

/** Rounding is magnified by 1/√(least eigenvalue), up to this for correlations that rounding has moved off ±1. */
const MOST_CONDITIONING = 1e5;

/**
 * An integrand's features are about one unit wide in the logarithm of the distance to the singularity, so the nodes
 * grow with the range of that logarithm. Up to three dimensions need only single integrals, which are so cheap that
 * they start at rounding.
 */
function nodesFor({ limits }: Term, leastEigenvalue: number, fineness: number): number {
  return Math.round(fineness * (2.2 + Math.log1p(1 / leastEigenvalue) / 2) * (limits.length <= 3 ? 2.5 : 1));
}

export function plackettLevels(orthants: OrthantSum, assets: number): QuadratureLevels {
  const withEigenvalues = (terms: readonly Term[]): Pick<PlackettJob, "term" | "leastEigenvalue">[] =>
    terms.map((term) => ({ term, leastEigenvalue: leastEigenvalueOf(term) }));
  const legs = withEigenvalues(orthants.terms);
  return {
    problem: { kernel: "plackett" },
    rounding: Math.min(
      MOST_CONDITIONING,
      1 / Math.sqrt(Math.min(...legs.map(({ leastEigenvalue }) => leastEigenvalue))),
    ),
    at(fineness, withFacets) {
      const jobs = [...legs, ...withEigenvalues(withFacets ? orthants.facets() : [])].map(
        ({ term, leastEigenvalue }) => {
          const nodes = nodesFor(term, leastEigenvalue, fineness);
          return { term, leastEigenvalue, nodes, cost: 5000 + plackettCost(term.limits.length, nodes) };
        },
      );
      const points = sum(jobs.map(({ term, nodes }) => nodes ** Math.floor(term.limits.length / 2)));
      return { jobs, points, nodes: new Array<number>(assets).fill(Math.max(...jobs.map(({ nodes }) => nodes))) };
    },
  };
}
