// The quadrature engine: the ways of integrating one European, most promising first.
import type { Scheme } from "../../grid/scheme.js";
import { forwards, type Legs } from "../../models/blackscholes.js";
import { type Frame, FrameBuilder } from "../lognormal/frame.js";
import { SampledQuadrature } from "./sampled.js";
import { SparseQuadrature } from "./sparse.js";

/** With more outer axes than this that matter, Sobol points go first. */
const MOST_SPARSE_AXES = 8;
const NEGLIGIBLE_SLOPE = 1e-3;
/** A turn of the basket this many standard deviations away costs no accuracy. */
const DISTANT_TURN = 5;

/**
 * Roughly how many standard deviations away the basket stops rising along the first axis. There two roots merge, the
 * conditional value is not smooth, and a sparse grid converges slowly.
 */
export function distanceToTurn(frame: Frame): number {
  const rates = forwards(frame).map((value, i) => value * frame.axes[0][i]);
  const side = (sign: number): { total: number; loadings: number[] } => {
    const parts = rates.map((rate) => Math.max(0, sign * rate));
    const total = parts.reduce((a, b) => a + b);
    return { total, loadings: frame.axes.map((axis) => parts.reduce((s, part, i) => s + part * axis[i], 0) / total) };
  };
  const [rising, falling] = [side(1), side(-1)];
  if (falling.total === 0) return Infinity;
  const deviation = Math.hypot(...rising.loadings.map((loading, j) => loading - falling.loadings[j]));
  return Math.log(rising.total / falling.total) / deviation;
}

function* frames(legs: Legs): Generator<Frame> {
  const builder = new FrameBuilder(legs);
  const principal = builder.principal();
  if (principal.slopes.length === 0 || distanceToTurn(principal) > DISTANT_TURN) return yield principal;
  const tilted = builder.tilted();
  if (tilted) yield tilted;
  yield principal;
}

export function* quadratureSchemes(legs: Legs): Generator<Scheme> {
  const choices = [...frames(legs)];
  const principal = choices[choices.length - 1];
  const axes = principal.slopes.filter((slope) => slope > NEGLIGIBLE_SLOPE).length;
  if (axes > MOST_SPARSE_AXES) return yield new SampledQuadrature(principal);
  for (const frame of choices) yield new SparseQuadrature(frame);
  if (axes > 1) yield new SampledQuadrature(principal);
}
