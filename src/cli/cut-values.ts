// Finds a value that holds the file's delimiter and has no quotes, such as 1,000. It moves the rest of its row one
// column on, which nothing else shows if the row ends in a blank.
import { BOOK, type Column, isNumeric } from "../risk/book-header.js";
import { PricingError, show } from "../errors.js";
import type { Trade } from "../terms/trade.js";
import { validate } from "../terms/validate.js";
import { warningsOf } from "../terms/warnings.js";

type Fields = readonly string[];

const WHOLE = /^\s*[+-]?\d+$/;
const THOUSANDS = /^\d{3}(\.\d+)?\s*$/;
const DECIMALS = /^\d+%?\s*$/;
/** More likely the thousands of a number than a number. */
const ZERO_PADDED = /^0\d\d(\.\d+)?\s*$/;

/** More cuts than this in one row are not looked for. */
const MOST_CUTS = 3;
const MOST_READINGS = 50;

/**
 * Whether two neighbouring fields may be one value of this column.
 * @param hasPoints whether the row has decimal points, and so no decimal commas
 */
function mayBeOne(column: Column, left: string, right: string, delimiter: string, hasPoints: boolean): boolean {
  if (!isNumeric(column)) return false;
  if (delimiter === ";") return column.term.shape !== "number" && /\d/.test(left) && /\d/.test(right);
  return delimiter === "," && WHOLE.test(left) && (THOUSANDS.test(right) || (!hasPoints && DECIMALS.test(right)));
}

/** The row with fields j and j + 1 as one, in a spelling that cannot be read in two ways. */
function joined(fields: Fields, j: number, delimiter: string): string[] {
  const isThousands = THOUSANDS.test(fields[j + 1]) && Number(fields[j]) !== 0;
  const glue = delimiter === ";" ? ";" : isThousands ? "" : ".";
  return [...fields.slice(0, j), fields[j] + glue + fields[j + 1], ...fields.slice(j + 2)];
}

/** How many warnings a trade has. One that is refused has more than any. */
function doubts(read: () => Trade): number {
  try {
    return warningsOf(validate(read()), { price: 0, error: 0 }).length;
  } catch (error) {
    if (error instanceof PricingError) return Infinity;
    throw error;
  }
}

/** Each way to join up to `cuts` pairs of fields from `from` on, with the place of the first pair. */
function* readings(
  fields: Fields,
  cuts: number,
  mayJoin: (fields: Fields, j: number) => boolean,
  delimiter: string,
  from = 0,
): Generator<[Fields, number]> {
  for (let j = from; cuts > 0 && j + 1 < fields.length; j++) {
    if (!mayJoin(fields, j)) continue;
    const mended = joined(fields, j, delimiter);
    yield [mended, j];
    for (const [more] of readings(mended, cuts - 1, mayJoin, delimiter, j)) yield [more, j];
  }
}

/**
 * Refuses a row that makes as likely a trade with some of its fields joined. Only a row that is longer than the header
 * or holds a number such as 050 is suspected, and most long rows merely end in a spare delimiter.
 */
export function refuseCutValue(
  fields: Fields,
  columns: readonly Column[],
  delimiter: string,
  read: (fields: Fields) => Trade,
): void {
  const spare = fields.slice(columns.length);
  // A value past the last column is refused as such.
  if (spare.some((field) => field.trim())) return;
  const hasPoints = fields.some((field) => /^\s*-?\d*\.\d+%?\s*$/.test(field));
  const mayJoin = (row: Fields, j: number) =>
    (spare.length > 0 || ZERO_PADDED.test(row[j + 1])) &&
    mayBeOne(columns[j], row[j], row[j + 1], delimiter, hasPoints);
  let asItIs: number | undefined;
  let tried = 0;
  for (const [row, j] of readings(fields, Math.min(MOST_CUTS, spare.length || MOST_CUTS), mayJoin, delimiter)) {
    if (++tried > MOST_READINGS) return;
    const count = doubts(() => read(row));
    if (count === Infinity || count > (asItIs ??= doubts(() => read(fields)))) continue;
    const found = `${show((fields[j] + delimiter + fields[j + 1]).trim())} fills columns ${j + 1} and ${j + 2}`;
    const cure = `If it is one value, put it in quotes. If not, end the row at column ${columns.length}, and pad no number with zeros.`;
    throw new PricingError(BOOK, `${found}, which may have moved the rest of the row. ${cure}`);
  }
}
