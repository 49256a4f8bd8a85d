// With spreads or negative correlation the basket may turn along the principal axis, and cross the strike twice.
import { forwards, type Legs } from "../../models/blackscholes.js";
import { type Frame, FrameBuilder } from "./frame.js";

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

/** The principal frame, and if the basket turns nearby, the tilted frame in which it does not. */
export function framesFor(legs: Legs): { principal: Frame; tilted?: Frame } {
  const builder = new FrameBuilder(legs);
  const principal = builder.principal();
  const isSmooth = principal.slopes.length === 0 || distanceToTurn(principal) > DISTANT_TURN;
  return { principal, tilted: isSmooth ? undefined : builder.tilted() };
}
