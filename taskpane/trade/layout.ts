// Terms laid out as a term sheet, and read back from one as a formula would.
import { assetNamesFor } from "../../src/cells/assets.js";
import { column, filledLength, toGrid } from "../../src/cells/grid.js";
import { mergeSome } from "../../src/cells/merge.js";
import { readSheet } from "../../src/cells/sheet.js";
import type { TableCells } from "../../src/cells/table.js";
import { readValue, type Value } from "../../src/cells/value.js";
import { findTerm } from "../../src/trade/names.js";
import { type Term, TERMS } from "../../src/trade/terms.js";
import { isPair } from "../../src/trade/values.js";
import { areaFrom, areaOf, localAddress } from "../sheet/address.js";
import * as cell from "../sheet/cells.js";
import type { Area, Block, CellValue, Position, Written } from "../workbook.js";
import type { Values } from "./draft.js";

export const GROUPS = [
  ["contract", "Contract"],
  ["market", "Market"],
  ["accuracy", "Accuracy"],
] as const satisfies readonly (readonly [Term["group"], string])[];

function formatOf(term: Term): string {
  if (term.unit === "date") return "yyyy-mm-dd";
  if (term.shape === "matrix") return "0.000000";
  if (term.shape === "pairwise") return "0.0000";
  return term.shape !== "choice" && term.unit === "annual" ? "0.00%" : "General";
}

/** The rows of one term, with its name. */
export function termRows(term: Term, value: Value): Written[][] {
  // The label reads better, but only serves if the sheet's reader knows it.
  const name = findTerm(term.label) === term ? term.label : term.name;
  if (term.shape === "table" && typeof value === "object") {
    // Excel passes a blank as 0, so a true zero goes in as text.
    const written = (x: TableCells[number][number]) =>
      x === null ? {} : cell.inputs([x === 0 ? "0" : (x as number | string)], "General")[0];
    return (value as TableCells).map((row, i) => [i === 0 ? cell.label(name) : {}, ...row.map(written)]);
  }
  if (typeof value === "object" && typeof value[0] === "object") {
    return cell.matrixRows(name, value as number[][], formatOf(term));
  }
  // Excel passes a blank as 0, so a rate, or a list with no set length, takes a true zero only as text.
  const needsText = term.name === "rate" || (term.shape === "list" && !isPair(term));
  const entries = ([value].flat() as (number | string)[]).map((x) => (x === 0 && needsText ? "0" : x));
  return [[cell.label(name), ...cell.inputs(entries, formatOf(term))]];
}

export function termsBlock(values: Values): Written[][] {
  return GROUPS.flatMap(([group]) =>
    TERMS.filter((term) => term.group === group).flatMap((term) => {
      const value = values[term.name];
      return value === undefined || value === term.default ? [] : termRows(term, value);
    }),
  );
}

export function valuesIn(block: Block): CellValue[][] {
  return block.map((row) => Array.from(row, (written) => written?.value ?? null));
}

/** Bad cells throw a PricingError. */
export function readTerms(cells: unknown): { values: Values; assetNames: readonly string[] } {
  const entries = readSheet(toGrid("terms", cells));
  const sheet = entries.at(0)?.sheet;
  // A sheet with no spots, such as a market's, has as many assets as its longest list.
  const lengths = entries
    .filter(({ term }) => term.shape === "perAsset")
    .flatMap(({ cells }) => [cells[0], column(cells, 0)].map(filledLength));
  const assets = sheet?.spots?.count ?? Math.max(1, ...lengths);
  return { values: mergeSome(entries, (entry) => readValue(entry, assets)), assetNames: sheet?.assetNames ?? [] };
}

/** A price, and under it the term sheet that it refers to. */
export function tradeBlock(
  values: Values,
  assetNames: readonly string[],
  corner: Position,
): { block: Block; price: Area; terms: Area } {
  const names = assetNamesFor([values.spots].flat().length, assetNames);
  const sheet = [cell.headings("Terms", names), ...termsBlock(values)];
  // The header gives SGGREEKS its names.
  const skipped = cell.canHeadTerms(names) ? 0 : 1;
  const { rows, columns } = areaOf(corner, sheet);
  const terms = areaFrom(corner, 2 + skipped, 0, rows - skipped, columns);
  return {
    block: [[cell.label("Price"), cell.result(`=SGPRICE(${localAddress(terms)})`)], [], ...sheet],
    price: areaFrom(corner, 0, 1),
    terms,
  };
}
