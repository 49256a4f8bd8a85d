// Risk results laid out as cells.
import { assetNamesFor } from "../src/text/assets.js";
import { type Cell, isFilled } from "../src/text/grid.js";
import type { GreeksResult } from "../src/pricing/result.js";
import type { Header } from "../src/risk/book-header.js";
import type { PricedRow } from "../src/risk/book.js";
import {
  byTerm,
  DESK_MEASURES,
  entryIn,
  factorCegas,
  labelOf,
  measuresByTime,
  unitsNote,
} from "../src/risk/measure.js";
import type { Ladder } from "../src/risk/what-if.js";
import { findTerm } from "../src/terms/names.js";
import { cellMessage, type MixedTable, type Table } from "./edge.js";

/** Beyond this, the two matrices would swamp the table. SGRISK gives them. */
const MOST_ASSETS_WITH_MATRICES = 100;

/** The trade's own numbers, each beside its label, then a header and a row for each asset, and any Greeks by time. */
export function greeksTable(result: GreeksResult, assetNames?: readonly string[]): Table {
  const { delta, gamma, vega, cega, units } = result;
  const names = assetNamesFor(delta.length, assetNames);
  const top: Table = (["price", "error", "theta", "rho", "greeksError"] as const).map((name) => [
    name + unitsNote(name, units),
    result[name],
  ]);
  const columns: [string, readonly (number | string)[]][] = [
    ["asset", names],
    ["delta", delta],
    ["gamma", gamma.map((row, i) => row[i])],
    [`vega${unitsNote("vega", units)}`, vega],
  ];
  for (const [term, values] of Object.entries(result.parameters)) {
    if (findTerm(term)?.shape === "perAsset") columns.push([byTerm(term).name, values]);
    else values.forEach((value, i) => top.push([labelOf(byTerm(term, values.length > 1 ? [i] : [])), value]));
  }
  top.push(...factorCegas(result));
  if (names.length > 1 && names.length <= MOST_ASSETS_WITH_MATRICES) {
    // Both are symmetric, so a row serves as the column.
    names.forEach((name, j) => columns.push([`cross-gamma ${name}`, gamma[j]]));
    names.forEach((name, j) => columns.push([`cega ${name}${unitsNote("cega", units)}`, cega[j]]));
  }
  for (const name of DESK_MEASURES) columns.push([name + unitsNote(name, units), result[name]]);
  const byTime = measuresByTime(result).map((measure) => {
    const expiry = measure.name === "vegaByTime" && result.expiries?.[measure.at[0]];
    const label = expiry ? `vegaByTime ${expiry}${unitsNote(measure.name, units)}` : labelOf(measure, units);
    return [label, entryIn(result, measure) ?? ""];
  });
  const padded = (row: Table[number]) => columns.map((_, j) => row[j] ?? "");
  return [
    ...top.map(padded),
    columns.map(([label]) => label),
    ...names.map((_, i) => columns.map(([, values]) => values[i])),
    ...byTime.map(padded),
  ];
}

export function ladderTable({ name, values, columns, rows }: Ladder): MixedTable {
  // A model's theta and rho share their names with two Greeks, and a lookup by heading must not find the term.
  const heading = columns.some(({ measure }) => measure.name === name) ? `${name} (term)` : name;
  return [
    [heading, ...columns.map(({ label }) => label)],
    ...rows.map((row, i) => [values[i], ...(row instanceof Error ? columns.map(() => row) : row)]),
  ];
}

/** Columns that only some books have come last, so that `price`, `error` and `message` keep their places. */
export function bookHeads({ columns, remarks }: Header, hasPositions: boolean): string[] {
  const ids = columns.includes("id") ? ["id"] : [];
  return [...ids, "price", "error", "message", ...(hasPositions ? ["value"] : []), ...remarks.map(({ name }) => name)];
}

export function asResult(cell: Cell): number | string {
  return typeof cell === "boolean" ? String(cell).toUpperCase() : cell;
}

/**
 * A header, and a row for each of the book's, empty ones too, so that the two tables line up.
 * @param headerRow where the book's header is, counted as its rows are
 * @param height how many rows lie below it
 */
export function bookTable(
  priced: readonly PricedRow[],
  headerRow: number,
  height: number,
  heads: string[],
): MixedTable {
  const rows = new Array<MixedTable[number]>(height).fill(heads.map(() => ""));
  for (const { row, id, remarks = [], outcome } of priced) {
    // The price and the value of a bad row are error values, since a sum would pass over text.
    const cells =
      outcome instanceof Error
        ? [outcome, "", cellMessage(outcome), outcome]
        : [outcome.price, outcome.error, outcome.warnings.join(" "), outcome.value];
    const own = [...(id === undefined ? [] : [asResult(id)]), ...cells].slice(0, heads.length - remarks.length);
    rows[row - headerRow - 1] = [...own, ...remarks.map((cell) => (isFilled(cell) ? asResult(cell) : ""))];
  }
  return [heads, ...rows];
}
