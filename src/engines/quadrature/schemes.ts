// The quadrature engine: the ways of integrating one European, most promising first.
import type { LognormalSum } from "../../models/lognormal-sum.js";
import { framesFor, roughFrame } from "../lognormal/frame.js";
import type { LegScheme } from "../lognormal/leg-scheme.js";
import { SampledQuadrature } from "./sampled.js";
import { SparseQuadrature } from "./sparse.js";

/** With more outer axes than this that matter, Sobol points go first. */
const MOST_SPARSE_AXES = 8;
const NEGLIGIBLE_SLOPE = 1e-3;
/** With more axes than this they go first in any case, and only the leading axes are put in order. */
const MOST_ORDERED_AXES = 40;

export function* quadratureSchemes(legs: LognormalSum): Generator<LegScheme> {
  if (legs.axes.length > MOST_ORDERED_AXES && !legs.corrections) return yield new SampledQuadrature(roughFrame(legs));
  const { principal, tilted } = framesFor(legs);
  if (legs.corrections) return yield new SparseQuadrature(principal);
  const axes = principal.slopes.filter((slope) => slope > NEGLIGIBLE_SLOPE).length;
  if (axes > MOST_SPARSE_AXES) return yield new SampledQuadrature(principal);
  if (tilted) yield new SparseQuadrature(tilted);
  yield new SparseQuadrature(principal);
  if (axes > 1) yield new SampledQuadrature(principal);
}
