// Numbers in a CSV file. Alone, 1.234 may be about one or about a thousand, but the rest of the file can tell.
import type { Cell } from "../text/grid.js";
import { type DecimalMark, parseNumber } from "../text/number.js";

/** So many numbers that show their mark settle it. */
const ENOUGH = 1000;
const PLAIN = /^-?\d{1,20}(\.\d{1,30})?$/;

/** Tells a file's decimal mark from the numbers that can be read with only one. */
export class MarkPoll {
  private readonly votes = { ".": 0, ",": 0 };

  get isSettled(): boolean {
    return this.votes["."] + this.votes[","] >= ENOUGH;
  }

  count(cell: Cell): void {
    if (typeof cell !== "string" || !/[.,]/.test(cell)) return;
    const [point, comma] = [parseNumber(cell, "."), parseNumber(cell, ",")];
    if ((point === undefined) !== (comma === undefined)) this.votes[point === undefined ? "," : "."]++;
  }

  /** Undefined if no number shows one, or they disagree. */
  get mark(): DecimalMark | undefined {
    const [points, commas] = [this.votes["."] > 0, this.votes[","] > 0];
    return points === commas ? undefined : points ? "." : ",";
  }
}

/** The number that a field spells with this mark, or the field as it is. A zero stays text, and so is not a blank. */
export function toNumber(cell: Cell, mark: DecimalMark): Cell {
  if (typeof cell !== "string") return cell;
  const value = mark === "." && PLAIN.test(cell) ? Number(cell) : parseNumber(cell, mark);
  return value === 0 ? "0" : (value ?? cell);
}
