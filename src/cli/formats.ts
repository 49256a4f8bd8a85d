// A book's results as CSV or JSON, a row at a time.
import { type Cell, isFilled } from "../text/grid.js";
import { csvLine } from "../csv/write.js";
import type { GreeksResult, PriceResult } from "../pricing/result.js";
import type { PricedRow } from "../risk/book.js";
import { BY_TIME, deskMeasures, entryIn, labelOf, type Measure, rowOfGreeks } from "../risk/measure.js";
import { Unconverged } from "../risk/outcome.js";
import { PricingError } from "../errors.js";
import { FX_FACTORS } from "../terms/model-rules.js";
import { isNumericTerm } from "../terms/terms.js";
import type { Book } from "./book-file.js";

export interface Format {
  readonly head: string;
  row(row: PricedRow, index: number): string;
  readonly tail: string;
}

type Field = string | number | undefined;

function textOf(remark: Cell): string {
  return isFilled(remark) ? String(remark) : "";
}

/** The header comes before any result, so the models' own terms are taken from those that the book gives. */
function parametersOf({ terms, assets }: Book): [string, number][] {
  return [...terms].flatMap((term): [string, number][] => {
    if (!isNumericTerm(term) || !term.models || term.shape === "table") return [];
    if (term.models.includes("blackscholes") && !term.requiredUnder) return [];
    return [[term.name, term.shape === "perAsset" ? assets : (term.maxLength ?? 1)]];
  });
}

export function csvFormat(book: Book, withGreeks: boolean): Format {
  const hasFx = [...book.terms].some(({ name }) => name === "rateVols");
  const all = rowOfGreeks(book.assets, parametersOf(book), Math.max(book.assets, hasFx ? FX_FACTORS.length : 0));
  const measures: Measure[] = withGreeks ? [...all, { name: "greeksError", at: [] }] : all.slice(0, 2);
  // These follow the columns that every version has had. A curve's rows share one field, as a list in a book does.
  const desk = withGreeks ? deskMeasures(book.assets) : [];
  const hasCurve = (curves: readonly string[]) => [...book.terms].some(({ name }) => curves.includes(name));
  const byTime = (["rhoByTime", "vegaByTime"] as const).filter((name) => withGreeks && hasCurve(BY_TIME[name]));
  const later = [...desk.map((measure) => labelOf(measure)), ...byTime];
  const line = (id: Field, values: Field[], units: string, message: string, value: Field, last: readonly Field[]) =>
    csvLine([
      ...(book.hasId ? [id] : []),
      ...values,
      ...(withGreeks ? [units] : []),
      message,
      ...(book.hasPositions ? [value] : []),
      ...last,
    ]);
  const labels = measures.map((measure) => labelOf(measure));
  const blanks = measures.map(() => undefined);
  return {
    head: line("id", labels, "units", "message", "value", [...later, ...book.remarks]),
    row({ id = "", remarks = [], outcome }) {
      const [shown, texts] = [typeof id === "boolean" ? String(id) : id, remarks.map(textOf)];
      if (outcome instanceof Error)
        return line(shown, blanks, "", outcome.message, undefined, [...later.map(() => undefined), ...texts]);
      const values = measures.map((measure) => entryIn(outcome, measure));
      const greeks = outcome as PriceResult as GreeksResult;
      const more = [
        ...desk.map((measure) => entryIn(outcome, measure)),
        ...byTime.map((name) => greeks[name].join(";")),
      ];
      return line(shown, values, greeks.units, outcome.warnings.join(" "), outcome.value, [...more, ...texts]);
    },
    tail: "",
  };
}

/** Without the steps, whose timings would make every run differ. */
function fieldsOf({ steps: _steps, ...fields }: PriceResult): object {
  return fields;
}

function recordOf({ id, row, remarks: cells = [], outcome }: PricedRow, book: Book): object {
  const named = book.remarks.map((name, i) => [name, textOf(cells[i])]);
  const remarks = named.length > 0 ? Object.fromEntries(named) : undefined;
  if (!(outcome instanceof Error)) {
    const { position: _position, value, ...result } = outcome;
    return { id, ...fieldsOf(result), value: book.hasPositions ? value : undefined, remarks };
  }
  const best = outcome instanceof Unconverged ? fieldsOf(outcome.best) : {};
  return {
    id,
    ...best,
    row,
    term: outcome instanceof PricingError ? outcome.term : undefined,
    message: outcome.message,
    remarks,
  };
}

/** One object for one trade, and otherwise a list with an object to a line. */
export function jsonFormat(book: Book): Format {
  const { isSingle, count } = book;
  if (isSingle) return { head: "", row: (row) => `${JSON.stringify(recordOf(row, book))}\n`, tail: "" };
  return {
    head: "[\n",
    row: (row, index) => `  ${JSON.stringify(recordOf(row, book))}${index + 1 < count ? "," : ""}\n`,
    tail: "]\n",
  };
}
