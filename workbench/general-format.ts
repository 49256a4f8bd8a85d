// Excel rounds a number that has no format to fit its column. Univer writes 5.1671865459 as 5.167E+00 instead, and
// every price typed in a new cell would look so.
import { InterceptCellContentPriority, INTERCEPTOR_POINT, SheetInterceptorService } from "@univerjs/preset-sheets-core";
import { InterceptorEffectEnum, type Univer } from "@univerjs/presets";

/** With a sign and a point, as many as a new sheet's columns have room for. */
const DIGITS = 7;
/** Smaller numbers keep more digits with an exponent. */
const SMALLEST = 1e-3;

function rounded(x: number): number {
  const size = Math.abs(x);
  if (size < SMALLEST || size >= 10 ** DIGITS) return x;
  return Number(size < 1 ? x.toFixed(DIGITS - 1) : x.toPrecision(DIGITS));
}

/** Rounds the results of formulas where they are drawn. Their values keep every digit. */
export function roundGeneralNumbers(univer: Univer): void {
  univer
    .__getInjector()
    .get(SheetInterceptorService)
    .intercept(INTERCEPTOR_POINT.CELL_CONTENT, {
      displayOnly: true,
      effect: InterceptorEffectEnum.Value,
      // After number formats, which have by then turned their numbers into text.
      priority: InterceptCellContentPriority.NUMFMT - 1,
      handler(cell, { rawData }, next) {
        const isResult = rawData?.v == null || rawData.f || rawData.si;
        return next(isResult && typeof cell?.v === "number" ? { ...cell, v: rounded(cell.v) } : cell);
      },
    });
}
