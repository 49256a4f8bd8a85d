// A CSV file as rows of text, whatever its encoding, delimiter and line ends.
import Papa from "papaparse";
import { PricingError } from "../errors.js";
import { decodeText } from "./decode.js";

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
  const [first = "", ...rest] = text
    .split("\n")
    .flatMap((line) => line.trim() || [])
    .slice(0, SAMPLE_ROWS);
  const isOneColumn = !first.includes(",") && rest.every((line) => DECIMAL_COMMA.test(line));
  return (!isOneColumn && DELIMITERS.find((delimiter) => splitsMostRows(text, delimiter))) || DELIMITERS[0];
}

/** Text is parsed this many characters at a time, so that a large file is never all in rows at once. */
const BLOCK = 1 << 18;

function* rowsOf(name: string, text: string, delimiter: string): Generator<string[]> {
  for (let [at, size, count] = [0, BLOCK, 0]; at < text.length;) {
    const rows: Papa.ParseStepResult<string[]>[] = [];
    Papa.parse<string[]>(text.slice(at, at + size), { delimiter, newline: "\n", step: (row) => rows.push(row) });
    const isLast = at + size >= text.length;
    // The block's end may have cut its last row.
    if (!isLast) rows.pop();
    for (const { data, errors } of rows) {
      count++;
      if (errors.length > 0) {
        throw new PricingError(name, `row ${count} has a quotation mark that is misplaced or not closed.`);
      }
      yield data;
    }
    if (isLast) return;
    if (rows.length === 0) size *= 2;
    else at += rows[rows.length - 1].meta.cursor;
  }
}

export interface CsvFile extends Iterable<string[]> {
  readonly delimiter: string;
}

/**
 * The rows of a CSV file, empty ones included so that a row's number is the one a spreadsheet shows. They are parsed
 * as they are read, and can be read again.
 * @param name what the file holds, for messages
 * @param file its bytes, or the text that `decodeText` made of them
 * @param known the delimiter, if the caller can tell it
 */
export function openCsv(name: string, file: Uint8Array | string, known?: string): CsvFile {
  // Control-Z ends a file written by old Windows tools. Papa drops a byte-order mark, and would then miscount.
  const whole = (typeof file === "string" ? file : decodeText(name, file))
    .replace(/\r\n?/g, "\n")
    .replaceAll("\x1a", "")
    .replaceAll("\ufeff", "");
  const declared = /^"?sep=([\t;|,])"?(?=\n)/i.exec(whole);
  const text = whole.slice(declared?.[0].length);
  const delimiter = declared?.[1] ?? known ?? findDelimiter(text.slice(0, BLOCK));
  return { delimiter, [Symbol.iterator]: () => rowsOf(name, text, delimiter) };
}
