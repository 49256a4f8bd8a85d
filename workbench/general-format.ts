// Excel rounds a number that has no format to fit its column. Univer writes 5.1671865459 as 5.167E+00 instead, and
// every price typed in a new cell would look so.
import { InterceptCellContentPriority, INTERCEPTOR_POINT, SheetInterceptorService } from "@univerjs/preset-sheets-core";
import { CellValueType, InterceptorEffectEnum, type Univer } from "@univerjs/presets";
import { type Conventions, showNumber } from "./entry/conventions.js";

/** With a sign and a point, as many as a new sheet's columns have room for. */
const DIGITS = 7;
/** Smaller numbers keep more digits with an exponent. */
const SMALLEST = 1e-3;

function rounded(x: number): number {
  const size = Math.abs(x);
  if (size < SMALLEST || size >= 10 ** DIGITS) return x;
  return Number(size < 1 ? x.toFixed(DIGITS - 1) : x.toPrecision(DIGITS));
}

/** Draws numbers with the user's decimal mark, and the results of formulas rounded. Their values keep every digit. */
export function showGeneralNumbers(univer: Univer, conventions: Conventions): void {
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
        if (typeof cell?.v !== "number" || cell.t === CellValueType.BOOLEAN) return next(cell);
        const v = isResult ? rounded(cell.v) : cell.v;
        if (conventions.decimal === ".") return next(v === cell.v ? cell : { ...cell, v });
        const short = Math.abs(v) < SMALLEST ? Number(v.toPrecision(DIGITS - 2)) : v;
        return next({ ...cell, v: showNumber(isResult ? short : v, conventions), t: CellValueType.NUMBER });
      },
    });
}
