// A CSV file as rows of text, whatever its encoding, delimiter and line ends.
import Papa from "papaparse";
import { PricingError } from "../trade/errors.js";
import { decodeText } from "./decode.js";

export const MAX_CSV_BYTES = 20_000_000;

/** In order of trust: a comma may also be a decimal mark, and the others are nothing but delimiters. */
const DELIMITERS = ["\t", ";", "|", ","];
const SAMPLE_ROWS = 200;
/** Lines such as 1.234,56, which a comma would cut in two. */
const DECIMAL_COMMA = /^[\d.]+(,\d+)?$/;

function splitsMostRows(text: string, delimiter: string): boolean {
  const { data } = Papa.parse<string[]>(text, { delimiter, preview: SAMPLE_ROWS, skipEmptyLines: "greedy" });
  const withDigits = data.filter((row) => row.some((field) => /\d/.test(field)));
  return 2 * withDigits.filter((row) => row.length > 1).length > withDigits.length;
}

function findDelimiter(text: string): string {
  const [first, ...rest] = text.trim().split(/\s*\n\s*/, SAMPLE_ROWS);
  const isOneColumn = !first.includes(",") && rest.every((line) => DECIMAL_COMMA.test(line));
  return (!isOneColumn && DELIMITERS.find((delimiter) => splitsMostRows(text, delimiter))) || DELIMITERS[0];
}

/**
 * The rows of a CSV file, empty ones included so that a row's number is the one a spreadsheet shows.
 * @param name what the file holds, for messages
 * @param file its bytes, or the text that `decodeText` made of them
 */
export function readCsv(name: string, file: Uint8Array | string): string[][] {
  if (file.length > MAX_CSV_BYTES) {
    throw new PricingError(
      name,
      `the file is ${(file.length / 1e6).toFixed(1)} MB, but the limit is ${MAX_CSV_BYTES / 1e6} MB.`,
    );
  }
  // Control-Z ends a file written by old Windows tools.
  const whole = (typeof file === "string" ? file : decodeText(name, file))
    .replace(/\r\n?/g, "\n")
    .replaceAll("\x1a", "");
  const declared = /^"?sep=([\t;|,])"?(?=\n)/i.exec(whole);
  const text = whole.slice(declared?.[0].length);
  const { data, errors } = Papa.parse<string[]>(text, {
    delimiter: declared?.[1] ?? findDelimiter(text),
    newline: "\n",
  });
  if (errors.length === 0) return data;
  throw new PricingError(name, `row ${(errors[0].row ?? 0) + 1} has a quotation mark that is misplaced or not closed.`);
}
