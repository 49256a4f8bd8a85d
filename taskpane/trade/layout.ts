// Terms laid out as a term sheet, and read back from one as a formula would.
import { assetNamesFor } from "../../src/text/assets.js";
import { column, filledLength, toGrid } from "../../src/text/grid.js";
import { mergeSome } from "../../src/cells/merge.js";
import { readSheet } from "../../src/cells/sheet.js";
import { readValue } from "../../src/cells/value.js";
import { isSerial } from "../../src/time/moment.js";
import { findTerm, foldName, requireTerm } from "../../src/terms/names.js";
import { type ChoiceTerm, holdsTimes, type Term, TERMS, unmetCondition } from "../../src/terms/terms.js";
import { isParts } from "../../src/terms/surface/parts.js";
import type { Payoff } from "../../src/terms/trade.js";
import { isPair } from "../../src/terms/values.js";
import { addressOf, areaFrom, areaOf, localAddress } from "../sheet/address.js";
import * as cell from "../sheet/cells.js";
import type { Area, Block, CellValue, Position, Written } from "../workbook.js";
import { spellingOf } from "../words.js";
import { timePlaces, TODAY } from "./dates.js";
import type { Sources, Values } from "./draft.js";
import { defaultOf, defaultWeight, isShareIn, isTypable } from "./fields.js";
import type { TableCells, Value } from "../../src/cells/entry.js";

export const GROUPS = [
  ["contract", "Contract"],
  ["market", "Market"],
  ["accuracy", "Accuracy"],
] as const satisfies readonly (readonly [Term["group"], string])[];

/** A longer list runs down a new term sheet, unless there are as many assets. */
const MOST_ACROSS = 8;
/** A formula that refers to an empty cell gives 0, which this does not show. */
const HIDING_ZERO = "General;-General;";

function formatOf(term: Term, values: Values = {}): string {
  // A surface has strikes and times among its volatilities.
  if (!isTypable(term)) return "General";
  if (term.shape === "matrix") return "0.000000";
  if (term.shape === "pairwise") return "0.0000";
  return term.unit === "annual" ? "0.00%" : isShareIn(term, values) ? "0.00#%" : "General";
}

function timeCell(time: number | string): Written {
  return cell.inputs([time], isSerial(time) ? cell.DATE_FORMAT : "General")[0];
}

function tableRows(term: Term, cells: TableCells, values: Values, source?: Area): Written[][] {
  const times = new Set(timePlaces(term, cells, values).map(String));
  return cells.map((row, i) =>
    row.map((given, j) => {
      const formula = source && `=${addressOf(areaFrom(source, i, j), "$")}`;
      if (given === null) return formula ? { formula, style: { format: HIDING_ZERO } } : {};
      // Excel passes a blank as 0, so a true zero goes in as text.
      const x = given === 0 ? "0" : (given as number | string);
      const typed = times.has(String([i, j])) ? timeCell(x) : cell.inputs([x], formatOf(term))[0];
      return formula ? { ...typed, formula, style: { ...typed.style, color: undefined } } : typed;
    }),
  );
}

/** As people spell it, if the sheet's reader knows that. */
function spelt({ choices }: ChoiceTerm, value: string): string {
  const known = [value, ...(choices.find((choice) => choice.value === value)?.aliases ?? [])];
  return known.map(foldName).includes(foldName(spellingOf(value))) ? spellingOf(value) : value;
}

export interface Setting {
  /** The trade that the term is part of. */
  readonly values?: Values;
  /** The columns of the term sheet, with that of the names. */
  readonly room?: number;
  /** The cells that a table follows. */
  readonly source?: Area;
  /** The one asset whose surface it is. */
  readonly asset?: string | number;
}

/** The rows of one term, with its name. */
export function termRows(
  term: Term,
  value: Value,
  { values = {}, room = Infinity, source, asset }: Setting = {},
): Written[][] {
  // The label reads better, but only serves if the sheet's reader knows it.
  const label = findTerm(term.label) === term ? term.label : term.name;
  const name = asset === undefined ? label : `${label}[${asset}]`;
  if (isParts(value))
    return value.flatMap((part) => termRows(term, part.quotes as Value, { values, room, asset: part.asset }));
  const beside = (rows: Written[][]) => rows.map((row, i) => [i === 0 ? cell.label(name) : {}, ...row]);
  if (term.shape === "table" && typeof value === "object") {
    const rows = tableRows(term, value as TableCells, values, source);
    return rows[0].length === room ? [[cell.label(name)], ...rows] : beside(rows);
  }
  if (term.shape === "choice") return beside([cell.inputs([spelt(term, String(value))])]);
  if (typeof value === "object" && typeof value[0] === "object") {
    return cell.matrixRows(name, value as number[][], formatOf(term));
  }
  if (value === TODAY) return beside([[{ ...cell.inputs([TODAY], cell.DATE_FORMAT)[0], formula: "=TODAY()" }]]);
  // Excel passes a blank as 0, so a rate, or a list with no set length, takes a true zero only as text.
  const isOpenList = term.shape === "list" && !isPair(term);
  const needsText = term.name === "rate" || term.name === "knockIn" || isOpenList;
  const entries = ([value].flat() as (number | string)[]).map((x) => (x === 0 && needsText ? "0" : x));
  const cells = holdsTimes(term) ? entries.map(timeCell) : cell.inputs(entries, formatOf(term, values));
  const runsDown = isOpenList && term.name !== "spots" && cells.length >= room;
  return beside(runsDown ? cells.map((one) => [one]) : [cells]);
}

/** The same trade with its weights and dividends written out, since those are the next cells that a trader changes. */
export function withUsualRows(values: Values): Values {
  const { spots, type } = values;
  if (!Array.isArray(spots)) return values;
  const choiceOf = (name: Term["name"]) => values[name] ?? defaultOf(requireTerm(name), type);
  const weight = defaultWeight(choiceOf("payoff") as Payoff, spots.length);
  const isReplaced = TERMS.some(({ name, replaces }) => values[name] !== undefined && replaces?.includes("dividends"));
  const hasYields = !isReplaced && !unmetCondition(requireTerm("dividends"), choiceOf);
  return {
    ...values,
    // Those of assets that are picked by name would not lie under the market's columns.
    weights: values.weights ?? (values.assets ? undefined : spots.map(() => weight)),
    dividends: values.dividends ?? (hasYields ? spots.map(() => 0) : undefined),
  };
}

export function termsBlock(values: Values, sources: Sources = {}): Written[][] {
  const room = 1 + Math.max(MOST_ACROSS, [values.spots].flat().length);
  return GROUPS.flatMap(([group]) =>
    TERMS.filter((term) => term.group === group).flatMap((term) => {
      const value = values[term.name];
      const isIdle = value === undefined || (term.shape === "choice" && value === defaultOf(term, values.type));
      return isIdle ? [] : termRows(term, value, { values, room, source: sources[term.name] });
    }),
  );
}

export function valuesIn(block: Block): CellValue[][] {
  return block.map((row) => Array.from(row, (written) => written?.value ?? null));
}

/** Bad cells throw a PricingError. */
export function readTerms(cells: unknown): { values: Values; assetNames: readonly string[] } {
  const entries = readSheet(toGrid("terms", cells)).filter(({ argument }) => argument !== "header");
  const sheet = entries.at(0)?.sheet;
  // A sheet with no spots, such as a market's, has as many assets as its longest list.
  const lengths = entries
    .filter(({ term }) => term.shape === "perAsset")
    .flatMap(({ cells }) => [cells[0], column(cells, 0)].map(filledLength));
  const assets = sheet?.spots?.count ?? Math.max(1, ...lengths);
  const values = mergeSome(entries, (entry) => readValue(entry, assets));
  // Names that come from the header are no term of the sheet.
  if (!entries.some(({ term }) => term.name === "names")) delete values.names;
  return { values, assetNames: sheet?.assetNames ?? [] };
}

/** The header and the terms under it, and how many rows of that a formula leaves out. */
export function termSheet(values: Values, assetNames: readonly string[], sources?: Sources): [Written[][], number] {
  const names = assetNamesFor([values.spots].flat().length, (values.names as string[] | undefined) ?? assetNames);
  // The header gives SGGREEKS its names.
  return [[cell.headings("Terms", names), ...termsBlock(values, sources)], cell.canHeadTerms(names) ? 0 : 1];
}

/** A price, and under it the term sheet that it refers to. */
export function tradeBlock(
  values: Values,
  assetNames: readonly string[],
  corner: Position,
  sources?: Sources,
): { block: Block; price: Area; terms: Area } {
  const [sheet, skipped] = termSheet(values, assetNames, sources);
  const { rows, columns } = areaOf(corner, sheet);
  const terms = areaFrom(corner, 2 + skipped, 0, rows - skipped, columns);
  return {
    block: [[cell.label("Price"), cell.result(`=SGPRICE(${localAddress(terms)})`)], [], ...sheet],
    price: areaFrom(corner, 0, 1),
    terms,
  };
}
