// The market of a fit as the rows of a term sheet, with a column for each asset.
import { showTime } from "../terms/calendar.js";
import type { CheckedTable } from "../terms/table.js";
import { type Term, type TermName, TERMS } from "../terms/terms.js";
import type { CheckedTerms } from "../terms/trade.js";
import { assetName } from "../text/assets.js";
import { bearsOnFit } from "./terms.js";

type Row = (string | number)[];

/** The fit takes the place of these, or sets them itself. Dates are written so that they need no system. */
const LEFT_OUT: readonly TermName[] = ["volSurface", "sticky", "volShift", "dividendModel", "dateSystem"];

/** The rows that are still to come. A 0 is text, so that it cannot pass for a blank. */
function tableRows(name: string, heads: readonly string[], table: CheckedTable, today?: number): Row[] {
  const rows = table
    .filter(({ time, values }) => time > 0 && values.some((value) => value !== undefined))
    .map(({ time, values }) => {
      const date = showTime(time, today);
      return [date.endsWith("Y") ? time : date, ...values.map((value) => (value === 0 ? "0" : (value ?? "")))];
    });
  return rows.length > 0 ? [[name], ["time", ...heads], ...rows] : [];
}

function rowsOf(term: Term, value: unknown, checked: CheckedTerms): Row[] {
  const { name } = term;
  const { spots, names, today } = checked;
  if (name === "valuationDate") return [[name, showTime(0, today)]];
  if (name === "names") return [[name, ...(names ?? [])]];
  if (term.shape === "table") {
    const heads =
      term.columns === "one" || spots.length === 1 ? ["value"] : (names ?? spots.map((_, i) => assetName(i)));
    return tableRows(name, heads, checked[name as keyof CheckedTerms] as CheckedTable, today);
  }
  if (typeof value !== "object") {
    const cell = value as string | number;
    return [[name, ...(term.shape === "perAsset" ? spots.map(() => cell) : [cell])]];
  }
  const lines = (term.shape === "pairwise" ? value : [value]) as readonly ArrayLike<number>[];
  return lines.map((line, i) => [i === 0 ? name : "", ...Array.from(line)]);
}

/** @param given after any pick, and before any shift, which stays a term of its own */
export function marketRows(given: ReadonlyMap<TermName, unknown>, checked: CheckedTerms): Row[] {
  const terms = TERMS.filter(({ name }) => given.has(name) && bearsOnFit(name) && !LEFT_OUT.includes(name));
  const ordered = [...terms.filter(({ name }) => name === "names"), ...terms.filter(({ name }) => name !== "names")];
  return ordered.flatMap((term) => rowsOf(term, given.get(term.name), checked));
}
