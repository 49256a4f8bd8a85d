// The quadrature engine: the ways of integrating one European, most promising first.
import type { Legs } from "../../models/blackscholes.js";
import { framesFor } from "../lognormal/frame.js";
import type { LegScheme } from "../lognormal/leg-scheme.js";
import { SampledQuadrature } from "./sampled.js";
import { SparseQuadrature } from "./sparse.js";

/** With more outer axes than this that matter, Sobol points go first. */
const MOST_SPARSE_AXES = 8;
const NEGLIGIBLE_SLOPE = 1e-3;

export function* quadratureSchemes(legs: Legs): Generator<LegScheme> {
  const { principal, tilted } = framesFor(legs);
  if (legs.corrections) return yield new SparseQuadrature(principal);
  const axes = principal.slopes.filter((slope) => slope > NEGLIGIBLE_SLOPE).length;
  if (axes > MOST_SPARSE_AXES) return yield new SampledQuadrature(principal);
  if (tilted) yield new SparseQuadrature(tilted);
  yield new SparseQuadrature(principal);
  if (axes > 1) yield new SampledQuadrature(principal);
}
