// Ranges as each host passes them. In the helpers' input, `_` is a blank cell.
import { PricingError } from "../../src/trade/errors.js";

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

/** The result, or the message of a refusal. Any other failure is thrown. */
export function outcome(run) {
  try {
    return run();
  } catch (error) {
    if (error instanceof PricingError) return error.message;
    throw error;
  }
}
