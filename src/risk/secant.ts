// Where the price only rises or only falls with a term, a few secant steps find its value, with no survey.
import { type Curve, type Point, touches } from "./objective.js";
import type { Span } from "./span.js";

const MOST_STEPS = 8;
/** A gap of this share of the price's error is as good as none. */
const EXACT = 0.01;
const TRIES_INSIDE_ERROR = 2;

export interface Root {
  readonly point: Point;
  /** Of the price, between the start and the point one step from it. */
  readonly slope: number;
}

/** Undefined if the steps leave the span, meet a refusal or do not settle. */
export async function secant(curve: Curve, { start, step, min, max }: Span): Promise<Root | undefined> {
  const second = start + step <= max ? start + step : start - step;
  let [before, last] = await Promise.all([second, start].map((x) => curve.tryFine(x)));
  if (!before || !last) return undefined;
  const slope = (last.gap - before.gap) / (last.x - before.x);
  let best = last;
  for (let [steps, inside] = [0, 0]; steps < MOST_STEPS && inside < TRIES_INSIDE_ERROR; steps++) {
    if (touches(best) && Math.abs(best.gap) <= EXACT * best.blur) break;
    const x: number = last.x - (last.gap * (last.x - before.x)) / (last.gap - before.gap);
    const next: Point | undefined = x >= min && x <= max ? await curve.tryFine(x) : undefined;
    if (!next) break;
    [before, last] = [last, next];
    if (Math.abs(next.gap) < Math.abs(best.gap)) best = next;
    if (touches(next)) inside++;
  }
  return touches(best) ? { point: best, slope } : undefined;
}
