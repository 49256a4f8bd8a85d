// Terms that may be 0, but are seldom meant to be blank. Where the host shows the blank it is refused; where the blank
// arrives as 0 there can only be a warning.
import { PricingError } from "../errors.js";
import { requireTerm } from "../terms/names.js";
import { findLayout } from "../terms/table-layout.js";
import type { NumericTerm, TermName } from "../terms/terms.js";
import type { Trade } from "../terms/trade.js";
import { type Entry, lastOf } from "./entry.js";
import { BLANK, type Cell, isFilled } from "../text/grid.js";

const RATE_CURVE = requireTerm("rateCurve") as NumericTerm;

/** Refuses a blank strike, maturity, rate, or any other single number that has no default. */
export function refuseBlank({ name, required, shape }: NumericTerm, cell: Cell): void {
  if (cell !== BLANK || !required || shape !== "number") return;
  throw new PricingError(name, "the cell is blank, but must hold a number. For zero enter 0.");
}

/**
 * Warnings on zeros that are ordinary in the library, and that therefore no result carries.
 * @param entries those that the trade was read from
 */
export function blankWarnings(entries: readonly Entry[], trade: Trade): string[] {
  const { spots, rate, correlation, rateCurve, assetRates, dividends } = trade;
  const emptyCell = (name: TermName) => {
    const cells = lastOf(entries, name)?.cells;
    return cells && !cells.some((row) => row.some(isFilled)) ? cells[0][0] : undefined;
  };
  const warnings = [];
  if (rate === 0 && emptyCell("rate") === 0) {
    warnings.push("rate: the value is 0, as a blank cell reads. Fill it in, or for a true zero enter it as text: '0.");
  }
  const cure = "Fill it in, or for a true zero enter it as text: '0.";
  const lines =
    Array.isArray(rateCurve) && entries.some(({ term }) => term === RATE_CURVE)
      ? findLayout(RATE_CURVE, rateCurve, 1).lines
      : [];
  if (lines.some(({ time, values }) => time !== 0 && values[0] === 0)) {
    warnings.push(`rateCurve: a rate is 0, as a blank cell reads. ${cure}`);
  }
  const typed = entries
    .filter(({ term }) => term.name === "assetRates")
    .at(-1)
    ?.cells.flat()
    .filter(isFilled);
  if (typed && typed.length < [assetRates ?? []].flat().length && [assetRates].flat().includes(0)) {
    warnings.push(`assetRates: a blank or 0 is read as a rate of 0, and not as the payoff currency's. ${cure}`);
  }
  const curve = entries.find(({ term }) => term.name === "dividendCurve" || term.name === "forwardCurve");
  if (curve && dividends === 0 && emptyCell("dividends") !== undefined) {
    warnings.push(
      `dividends: is blank or 0, and replaces the ${curve.term.name} before it. To use that, leave dividends out.`,
    );
  }
  if (correlation === 0 && [spots].flat().length > 1 && emptyCell("correlation") === BLANK) {
    warnings.push("correlation: the cell is blank, and is read as 0. For independent assets enter 0.");
  }
  return warnings;
}
