// Terms that may be 0, but are seldom meant to be blank. Where the host shows the blank it is refused; where the blank
// arrives as 0 there can only be a warning.
import { PricingError } from "../trade/errors.js";
import type { NumericTerm, TermName } from "../trade/terms.js";
import type { Trade } from "../trade/trade.js";
import type { Entry } from "./entry.js";
import { BLANK, type Cell, isFilled } from "./grid.js";

/** Refuses a blank strike, maturity, rate, or any other single number that has no default. */
export function refuseBlank({ name, required, shape }: NumericTerm, cell: Cell): void {
  if (cell !== BLANK || !required || shape !== "number") return;
  throw new PricingError(name, "the cell is blank, but must hold a number. For zero enter 0.");
}

/**
 * Warnings on zeros that are ordinary in the library, and that therefore no result carries.
 * @param entries those that the trade was read from
 */
export function blankWarnings(entries: readonly Entry[], { spots, rate, correlation }: Trade): string[] {
  const emptyCell = (name: TermName) => {
    const cells = entries.filter(({ term }) => term.name === name).at(-1)?.cells;
    return cells && !cells.some((row) => row.some(isFilled)) ? cells[0][0] : undefined;
  };
  const warnings = [];
  if (rate === 0 && emptyCell("rate") === 0) {
    warnings.push("rate: the value is 0, as a blank cell reads. Fill it in, or for a true zero enter it as text: '0.");
  }
  if (correlation === 0 && [spots].flat().length > 1 && emptyCell("correlation") === BLANK) {
    warnings.push("correlation: the cell is blank, and is read as 0. For independent assets enter 0.");
  }
  return warnings;
}
