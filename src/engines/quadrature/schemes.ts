// The quadrature engine: the ways of integrating one European, most promising first.
import { attached } from "../../math/remembered.js";
import type { LognormalSum } from "../../models/lognormal-sum.js";
import { type Frame, framesFor, roughFrame, roughTiltedFrame } from "../lognormal/frame.js";
import type { LegScheme } from "../lognormal/leg-scheme.js";
import { SampledQuadrature } from "./sampled.js";
import { SparseQuadrature } from "./sparse.js";

/** With more outer axes than this that matter, Sobol points go first. */
const MOST_SPARSE_AXES = 8;
const NEGLIGIBLE_SLOPE = 1e-3;
/** With more axes than this they go first in any case, and only the leading axes are put in order. */
const MOST_ORDERED_AXES = 40;

const hasManyAxes = ({ axes, corrections }: LognormalSum): boolean => axes.length > MOST_ORDERED_AXES && !corrections;
const findFrames = (legs: LognormalSum): ReturnType<typeof framesFor> =>
  hasManyAxes(legs) ? { principal: roughFrame(legs) } : framesFor(legs);
const keptFrames = attached(findFrames);
/** Routing asks for a digital's frames too. Keeping the others' would only slow the collection of garbage. */
const framesOf = (legs: LognormalSum) => (legs.payout === undefined ? findFrames(legs) : keptFrames(legs));

/** A frame in which no two crossings of the strike merge as the outer axes move, if there is one. */
export const steadyFrame = attached((legs: LognormalSum): Frame | undefined => {
  const { principal, tilted } = framesOf(legs);
  if (!principal.turns || principal.slopes.length === 0) return principal;
  return hasManyAxes(legs) ? roughTiltedFrame(legs) : tilted;
});

export function* quadratureSchemes(legs: LognormalSum): Generator<LegScheme> {
  const { principal, tilted } = framesOf(legs);
  if (legs.corrections) return yield new SparseQuadrature(principal);
  const axes = principal.slopes.filter((slope) => slope > NEGLIGIBLE_SLOPE).length;
  // Where crossings merge, a digital's chance has an infinite slope, which no grid's surpluses measure.
  const steady = legs.payout === undefined ? principal : steadyFrame(legs);
  const isSparse = axes <= MOST_SPARSE_AXES && !hasManyAxes(legs);
  if (isSparse && tilted) yield new SparseQuadrature(tilted);
  if (isSparse && steady === principal) yield new SparseQuadrature(principal);
  if (!isSparse || axes > 1 || steady !== principal) yield new SampledQuadrature(principal);
  if (steady && steady !== principal) yield new SampledQuadrature(steady);
}
