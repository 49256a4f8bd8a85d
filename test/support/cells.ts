// Ranges as each host passes them. In the helpers' input, `_` is a blank cell.
import { inspect } from "node:util";
import { expect } from "vitest";
import { PricingError } from "../../src/errors.js";

export const _ = Symbol("blank");

/** What a blank is on the desktop, on the web, and in a formula that gives "". */
export const BLANKS = [0, null, ""];

/** Rows padded with blanks to a rectangle, at least `width` wide. */
export function pad(rows, width = 0) {
  const length = Math.max(width, ...rows.map((row) => row.length));
  return rows.map((row) => Array.from({ length }, (__, j) => (j < row.length ? row[j] : _)));
}

export function withBlanks(value, blank) {
  return Array.isArray(value) ? value.map((item) => withBlanks(item, blank)) : value === _ ? blank : value;
}

/** The refusal that only a host which shows a blank as such can give. */
export const SHOWN_BLANK = /: the cell is blank, but must hold a number/;

/** Whether the hosts agree, in the order of BLANKS: those that show a blank do with each other, or it is refused. */
export function expectAlike([desktop, web, ...others]) {
  for (const other of others) expect(other).toEqual(web);
  if (!SHOWN_BLANK.test(inspect(web, { depth: 5 }))) expect(web).toEqual(desktop);
}

/** The result, or the message of a refusal. Any other failure is thrown. */
export function outcome(run) {
  try {
    return run();
  } catch (error) {
    if (error instanceof PricingError) return error.message;
    throw error;
  }
}
