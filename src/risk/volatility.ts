// The volatility that a plain option on one asset implies. Its price only rises with it, and measured as the Black
// volatility of its European is all but linear in it. So a European takes one step, and an American a few secant steps.
import { impliedDeviation } from "../math/black.js";
import type { TermName } from "../terms/terms.js";
import { countAssets, type Draft, payoffOf } from "./entries.js";
import { type Curve, type Point, touches } from "./objective.js";
import type { Span } from "./span.js";

/** With any of these the price may fall as the volatility rises, or the strike is not in the asset's units. */
const NOT_PLAIN: readonly TermName[] = ["payout", "barrierType", "outerType", "averageTimes", "initialSpots", "fxVols"];
const MOST_STEPS = 8;
/** A step of this share of the volatility is rounding. */
const ROUNDING = 1e-13;

export function isPlainOption(draft: Draft): boolean {
  const isLognormal = (draft.model ?? "blackscholes") === "blackscholes" && payoffOf(draft) !== "geometric";
  return (
    isLognormal && draft.type !== "note" && countAssets(draft) === 1 && NOT_PLAIN.every((name) => !(name in draft))
  );
}

/** Undefined if no European has the price, or the steps leave the span or do not settle. */
export async function impliedVolatility(
  curve: Curve,
  draft: Draft,
  { start, min, max }: Span,
): Promise<Point | undefined> {
  const outline = await curve.tryOutline(start);
  if (!outline) return undefined;
  const { maturity, discountFactor, assets } = outline;
  const forward = Number([draft.weights ?? 1].flat()[0]) * (assets[0].forwards.at(-1) ?? 0);
  const strike = Number(draft.strike);
  const intrinsic = Math.max(0, draft.type === "call" ? forward - strike : strike - forward);
  if (!(forward > 0 && strike > 0 && maturity > 0)) return undefined;
  const blackOf = (price: number) =>
    impliedDeviation(Math.log(strike / forward), (price / discountFactor - intrinsic) / Math.sqrt(forward * strike)) /
    Math.sqrt(maturity);

  const wanted = blackOf(curve.wanted);
  let best: Point | undefined;
  let before: { x: number; miss: number } | undefined;
  for (let [x, steps] = [wanted, 0]; x > min && x <= max && steps < MOST_STEPS; steps++) {
    const point = await curve.tryFine(x);
    if (!point) break;
    if (!best || Math.abs(point.gap) < Math.abs(best.gap)) best = point;
    else if (touches(best)) break;
    const miss = blackOf(point.result.price) - wanted;
    const step = before ? (miss * (x - before.x)) / (miss - before.miss) : Math.min(miss, x / 2);
    if (!(Math.abs(step) > ROUNDING * x)) break;
    before = { x, miss };
    x -= step;
  }
  return best && touches(best) ? best : undefined;
}
