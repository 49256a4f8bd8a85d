// Narrows an interval of a curve down to a crossing, a turning point or an edge.
import { type Curve, type Point, touches } from "./objective.js";

const MOST_STEPS = 100;
/** The price moves in small steps as its grid adapts, so these few tries inside its error are all that can help. */
const TRIES_INSIDE_ERROR = 4;
const GOLDEN = (3 - Math.sqrt(5)) / 2;
const GOLDEN_STEPS = 16;

/**
 * The point nearest to the wanted price between two on either side of it. Chandrupatla (1997): inverse quadratic
 * interpolation where the last three points allow it, and bisection otherwise.
 */
export async function crossing(curve: Curve, one: Point, other: Point): Promise<Point> {
  let [a, b] = [one, other];
  let best: Point | undefined;
  let t = Math.min(0.9, Math.max(0.1, a.gap / (a.gap - b.gap)));
  for (let [step, inside] = [0, 0]; ; step++) {
    const next = await curve.fine(a.x + t * (b.x - a.x));
    const isLikeA = Math.sign(next.gap) === Math.sign(a.gap);
    const c = isLikeA ? a : b;
    [a, b] = [next, isLikeA ? b : a];
    if (!best || Math.abs(a.gap) <= Math.abs(best.gap)) best = a;
    if (touches(a)) inside++;
    const least = (4 * Number.EPSILON * Math.abs(a.x)) / Math.abs(b.x - a.x);
    const isExact = touches(best) && Math.abs(best.gap) <= best.blur / 1000;
    if (isExact || inside >= TRIES_INSIDE_ERROR || !(least < 0.5) || step >= MOST_STEPS) return best;

    const [xi, phi] = [(a.x - b.x) / (c.x - b.x), (a.gap - b.gap) / (c.gap - b.gap)];
    const interpolated =
      (a.gap / (b.gap - a.gap)) * (c.gap / (b.gap - c.gap)) +
      ((c.x - a.x) / (b.x - a.x)) * (a.gap / (c.gap - a.gap)) * (b.gap / (c.gap - b.gap));
    t = phi ** 2 < xi && (1 - phi) ** 2 < 1 - xi ? interpolated : 0.5;
    t = Math.min(1 - least, Math.max(least, t));
  }
}

/**
 * The top (sign 1) or bottom (−1) of the curve near the middle of three points, by golden section. It stops early at a
 * point across the wanted price.
 */
export async function turningPoint(
  curve: Curve,
  [left, middle, right]: readonly Point[],
  sign: number,
): Promise<Point> {
  let [low, best, high] = [left.x, middle, right.x];
  for (let step = 0; step < GOLDEN_STEPS && best.gap * middle.gap > 0; step++) {
    const far = high - best.x > best.x - low ? high : low;
    const next = await curve.probe(best.x + GOLDEN * (far - best.x));
    const [better, worse] = sign * next.gap > sign * best.gap ? [next, best] : [best, next];
    best = better;
    if (worse.x > best.x) high = worse.x;
    else low = worse.x;
  }
  return best;
}

/** The last x that passes the test, from one that does towards one that does not, by bisection. */
export async function edge(
  inside: number,
  outside: number,
  steps: number,
  passes: (x: number) => Promise<boolean>,
): Promise<number> {
  for (let step = 0; step < steps; step++) {
    const middle = (inside + outside) / 2;
    if (await passes(middle)) inside = middle;
    else outside = middle;
  }
  return inside;
}
