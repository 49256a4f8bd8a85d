// Where to integrate. The contour is a hyperbola, z(t) = vertex + size × (i cos ω sinh t + sin ω (cosh t − 1)), along which
// the trapezoidal rule in t converges geometrically (Boyarchenko and Levendorskii 2019). Its vertex is near the integrand's
// saddle point on the real axis, so that a small price is not a difference of large terms (Lord and Kahl 2007). It leans by
// ω towards the side on which the integrand falls, which damps its oscillation (Andersen and Lake 2018).
import type { Transform } from "./transform.js";

/**
 * A payoff's transform, which is 1/z for a digital, and |w|/(z(z − w)) for an option on the power w of the asset. The
 * integrand is that times exp(K(z) − zx), where x is the value of X at the strike.
 */
export interface Payoff {
  /** Absent for a digital. */
  readonly power?: number;
  /** +1 if it pays where X is above x, and −1 if below. */
  readonly side: 1 | -1;
}

export interface Contour {
  readonly vertex: number;
  readonly size: number;
  /** ω. */
  readonly lean: number;
}

/** A vertex may leave the logarithm of the integrand this far above its least. */
const SLACK = 0.4;
/** Below this logarithm a double is 0. */
const UNDERFLOW = -760;
/** A strike that the asset cannot pass has its saddle at infinity. */
const FARTHEST = 1e12;
/** A saddle this near a pole is squeezed against it, and another stretch of the axis may be better. */
const SQUEEZED = 0.25;
/** The logarithm of the integrand may rise by this much within the contour's size of the vertex. */
const RISE = 5;
/** The integrand falls within π/4 of the vertical near the saddle, and π/2 of its descent far away. This keeps between. */
const LEAN_SHARE = 1 / 3;
/** No saddle is sought more closely than this. */
const RESOLUTION = 1e-9;
const MOST_STEPS = 200;

interface Point {
  readonly at: number;
  /** The logarithm of the integrand's size there, and its derivative. */
  readonly height: number;
  readonly slope: number;
}

class RealAxis {
  constructor(
    private readonly transform: Transform,
    private readonly power: number | undefined,
    private readonly x: number,
    private readonly isNearby: boolean,
  ) {}

  toPole(at: number): number {
    return Math.min(Math.abs(at), Math.abs(at - (this.power ?? 0)));
  }

  /** K′ comes from a small step off the axis. There is no point where there is no moment. */
  point(at: number): Point | undefined {
    const { transform, power, x } = this;
    const step = 1e-7 * this.toPole(at);
    if (!(step > 0) || !transform.hasMoment(at + Math.sign(at) * 100 * step, this.isNearby)) return undefined;
    const { re, im } = transform.cumulant(at, step);
    const height = re - at * x - Math.log(Math.abs(power === undefined ? at : at * (at - power)));
    const slope = im / step - x - 1 / at - (power === undefined ? 0 : 1 / (at - power));
    return Number.isFinite(height + slope) ? { at, height, slope } : undefined;
  }

  /** The height is convex, so its least between a pole and a distance to one side of it is found by bisection. */
  saddle(pole: number, side: number, guess: number, limit: number): Point | undefined {
    let [near, far, distance] = [0, limit, Math.min(guess, limit / 2)];
    let best: Point | undefined;
    for (let step = 0; step < MOST_STEPS && far - near > RESOLUTION * Math.max(1, near); step++) {
      const point = this.point(pole + side * distance);
      const isShort = point !== undefined && side * point.slope < 0;
      if (isShort) near = distance;
      else far = distance;
      if (point && !(best && best.height < point.height)) best = point;
      if (point && (Math.abs(point.slope) * (far - near) < SLACK || point.height < UNDERFLOW)) return point;
      distance = far > 4 * near && near > 0 ? 2 * near : (near + far) / 2;
    }
    return best;
  }

  /** How far to either side the integrand is regular, and not much larger. */
  room({ at, height }: Point): number {
    const isLow = (to: number) => (this.point(to)?.height ?? Infinity) < height + RISE;
    let room = 0.9 * this.toPole(at);
    for (let step = 0; step < MOST_STEPS && !(isLow(at + room) && isLow(at - room)); step++) room *= 0.7;
    return room;
  }
}

/**
 * One contour for strikes that are near each other.
 * @param strikes the values of X there, ascending
 * @param isNearby whether it must also serve for derivatives by the parameters
 */
export function contourFor(
  transform: Transform,
  power: number | undefined,
  strikes: readonly number[],
  isNearby: boolean,
): Contour {
  const [first, last] = [strikes[0], strikes[strikes.length - 1]];
  const x = (first + last) / 2;
  const axis = new RealAxis(transform, power, x, isNearby);
  const [low, high] = [Math.min(0, power ?? 0), Math.max(0, power ?? 0)];
  const { variance } = transform;
  // The saddle of a normal law.
  const guess = (Math.abs(x) + Math.sqrt(x * x + 8 * variance)) / (2 * variance);
  const outside = (side: number) => axis.saddle(side > 0 ? high : low, side, guess, FARTHEST);
  let saddle = outside(x < 0 ? -1 : 1);
  if (!saddle || axis.toPole(saddle.at) < SQUEEZED) {
    const between = power === undefined ? undefined : axis.saddle(0, Math.sign(power), Infinity, Math.abs(power));
    for (const other of [between, outside(x < 0 ? 1 : -1)]) {
      if (other && !(saddle && saddle.height <= other.height)) saddle = other;
    }
  }
  if (!saddle) throw new Error("The transform has no moment to integrate through.");
  const lean = (LEAN_SHARE * (transform.descent(first, saddle.at) + transform.descent(last, saddle.at))) / 2;
  // An imaginary t of π/4 then moves the vertex just across its room.
  return { vertex: saddle.at, size: axis.room(saddle) / Math.sin(Math.PI / 4), lean };
}
