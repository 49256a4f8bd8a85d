import type { Scheme, WeightedJobs } from "../../methods/scheme.js";

/** A scheme for a sum of lognormal legs, which can also differentiate its price by the legs. */
export interface LegScheme extends Scheme {
  /** Ever finer rules for the derivatives, once the price is found. Their jobs return packed `SensitivityTotals`. */
  sensitivities(): Iterable<WeightedJobs>;
  /** The change between two such rules, relative to the largest Greek of a kind, at which to stop. */
  readonly sensitivityAim: number;
}
