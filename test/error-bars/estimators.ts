// Coverage and width of each error estimate, over every level of a refinement and not only the last.
import { resultOf, solution } from "../../src/pricing/price.js";
import { runHere } from "../../src/pricing/run.js";
import { resolve } from "../../src/terms/resolve.js";
import { validate } from "../../src/terms/validate.js";
import { judge } from "./judge.js";

/** A truth can measure a bar only if it is this many times more certain. */
const SHARP = 10;
const COVERAGES = [0.5, 0.9, 0.99, 0.999];

/** What `price` gives, with each step naming the estimate behind its error. */
export function priceByEstimator(trade) {
  const terms = validate(trade);
  const found = runHere(solution(resolve(terms)));
  return {
    ...resultOf(terms, found),
    steps: found.steps.map((step, k) => ({ ...step, estimator: found.estimators[k] })),
  };
}

/** The levels that the truth can measure, each with its miss over its bar. */
export function judgeLevels({ steps, notional }, truth) {
  return steps
    .filter(({ error }) => SHARP * truth.error <= error)
    .map(({ estimator, level, price, error }) => ({
      estimator,
      level,
      isLast: level === steps.length,
      ratio: judge({ price, error, notional }, truth).overshoot,
    }));
}

/**
 * A row for each estimate. Its p quantile of miss / bar is the factor on that bar which would cover a share p of the
 * levels. It is left blank with fewer than 1 / (1 − p) of them.
 */
export function byEstimator(levels) {
  const names = [...new Set(levels.map(({ estimator }) => estimator))].sort();
  return Object.fromEntries(names.map((name) => [name, rowOf(levels.filter(({ estimator }) => estimator === name))]));
}

function rowOf(levels) {
  const ratios = Float64Array.from(levels, ({ ratio }) => ratio).sort();
  const shown = (ratio) => Number(ratio.toPrecision(2));
  const quantile = (p) => {
    const covered = Math.ceil(p * ratios.length);
    return covered < ratios.length ? shown(ratios[covered - 1]) : "";
  };
  return {
    levels: levels.length,
    last: levels.filter(({ isLast }) => isLast).length,
    outside: ratios.filter((ratio) => !(ratio <= 1)).length,
    ...Object.fromEntries(COVERAGES.map((p) => [`${100 * p}%`, quantile(p)])),
    worst: shown(ratios.at(-1)),
  };
}
