// A European on a few assets, as one job of Plackett's reduction for each orthant.
import { sum } from "../../math/vectors.js";
import type { Job, Problem } from "../../methods/computation.js";
import { facetTerms, legTerms, type Term } from "./orthants.js";
import { clearanceOf, plackett, plackettCost } from "./plackett.js";
import type { Rainbow } from "./rainbow.js";
import type { Rungs } from "./reduced.js";

interface PlackettJob extends Job {
  readonly term: Term;
  readonly clearance: number;
  readonly nodes: number;
}

export function solvePlackett(_: Problem, jobs: readonly PlackettJob[]): number[][] {
  return jobs.map(({ term, nodes, clearance }) => [term.weight * plackett(term, nodes, clearance)]);
}

/** Correlations that rounding has moved off ±1 can cost this many times the usual rounding. */
const MOST_ILL = 1e5;

/**
 * An integrand's features are about one unit wide in the logarithm of the distance to the singularity, so the nodes
 * grow with the range of that logarithm. Up to three dimensions need only single integrals, which are so cheap that
 * they start at rounding.
 */
function nodesFor({ limits }: Term, clearance: number, fineness: number): number {
  return Math.round(fineness * (2.2 + Math.log1p(1 / clearance) / 2) * (limits.length <= 3 ? 2.5 : 1));
}

export function plackettRungs(rainbow: Rainbow): Rungs {
  const judged = (terms: readonly Term[]): Pick<PlackettJob, "term" | "clearance">[] =>
    terms.map((term) => ({ term, clearance: clearanceOf(term) }));
  const legs = judged(legTerms(rainbow));
  return {
    problem: { kernel: "plackett" },
    rounding: Math.min(MOST_ILL, 1 / Math.sqrt(Math.min(...legs.map(({ clearance }) => clearance)))),
    rung(fineness, withFacets) {
      const jobs = [...legs, ...judged(withFacets ? facetTerms(rainbow) : [])].map(({ term, clearance }) => {
        const nodes = nodesFor(term, clearance, fineness);
        return { term, clearance, nodes, cost: 5000 + plackettCost(term.limits.length, nodes) };
      });
      const points = sum(jobs.map(({ term, nodes }) => nodes ** Math.floor(term.limits.length / 2)));
      return { jobs, points, nodes: legs.slice(1).map(() => Math.max(...jobs.map(({ nodes }) => nodes))) };
    },
  };
}
