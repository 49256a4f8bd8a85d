// The term sheet that the form is editing: finding it from the selection, and writing changes back.
import { MAX_CELLS } from "../../src/text/grid.js";
import type { DateSystem } from "../../src/time/moment.js";
import { PricingError } from "../../src/errors.js";
import { requireTerm } from "../../src/terms/names.js";
import { MAX_ROWS, type TermName } from "../../src/terms/terms.js";
import { plural } from "../format.js";
import { isBareCall, termItems } from "../formula.js";
import { addressOf, cellAt } from "../sheet/address.js";
import type { Confirm } from "../sheet/place.js";
import { areaNamed, readFilled, selectedArea } from "../sheet/selected.js";
import type { Area, Contents, Workbook } from "../workbook.js";
import { uncapitalised } from "../words.js";
import { draftOf, readDraft, type Sources, textsOf, type TradeDraft, type Values } from "./draft.js";
import { isTypable, shownTerms } from "./fields.js";
import { readTerms } from "./layout.js";
import { type Patch, planPatch } from "./patch.js";
import type { TableCells } from "../../src/cells/entry.js";

export interface Link {
  readonly area: Area;
  /** As the form had them when it was last in step with the sheet. */
  readonly values: Values;
  readonly assetNames: readonly string[];
  /** Its names, by which to tell that it has not moved. */
  readonly outline: string;
  /** Terms that the selected formula gives after the sheet, and that therefore override it. */
  readonly overrides?: string;
  /** Its terms that the form's choices leave no place for. An update leaves them alone. */
  readonly unshown?: readonly TermName[];
  /** Whether the form wrote it, with rows for the weights and the dividends that it leaves blank. */
  readonly hasUsualRows?: boolean;
}

function outlineOf({ values }: Contents): string {
  const left = values[0].findIndex((_, j) => values.some((row) => row[j] !== null));
  return JSON.stringify(values.map((row) => row[left]));
}

/** The term sheet that the selected formula refers to, if one cell with such a formula is selected. */
async function referredTo(workbook: Workbook): Promise<Pick<Link, "area" | "overrides"> | undefined> {
  const [[{ rows, columns }], { address, formula }] = await Promise.all([workbook.selection(), workbook.activeCell()]);
  if (rows * columns > 1 || !formula || !isBareCall(formula)) return undefined;
  const items = termItems(formula);
  // A name in quotes is followed by its value, which may be a range too.
  for (let i = 0; i < items.length; i += items[i].trim().startsWith('"') ? 2 : 1) {
    const area = await areaNamed(workbook, items[i].trim(), cellAt(address).sheet);
    if (area && area.columns > 1)
      return {
        area,
        overrides:
          items
            .slice(i + 1)
            .join(",")
            .trim() || undefined,
      };
  }
  throw new Error(`The formula in ${address} refers to no term sheet. Select the term sheet's own cells.`);
}

export async function linkTo(workbook: Workbook, area: Area, overrides?: string): Promise<Link> {
  const contents = await readFilled(workbook, area, MAX_CELLS);
  return { area, overrides, outline: outlineOf(contents), ...readTerms(contents.values) };
}

/** The selected term sheet, and the form that says the same. */
export async function linkSelected(
  workbook: Workbook,
  system?: DateSystem,
): Promise<{ link: Link; draft: TradeDraft }> {
  const found = await referredTo(workbook);
  const link = await linkTo(workbook, found?.area ?? (await selectedArea(workbook)), found?.overrides);
  const draft = draftOf(link.values, link.assetNames, system);
  // The form has no field for a barrier whose type only a formula gives, and must not seem to have cleared it.
  const { values } = readDraft(draft, system);
  const shown = shownTerms(draft).map(({ name }) => name);
  const unshown = (Object.keys(link.values) as TermName[]).filter((name) => !shown.includes(name));
  return { link: { ...link, values, unshown }, draft };
}

/** Each cell of a linked table becomes a formula. */
const MOST_LINKED_CELLS = 20 * MAX_ROWS;

/** The draft with one of its tables linked to the selected cells. */
export async function withSelectedTable(
  workbook: Workbook,
  draft: TradeDraft,
  name: TermName,
  system?: DateSystem,
): Promise<TradeDraft> {
  const area = await selectedArea(workbook);
  const { values } = await readFilled(workbook, area, MOST_LINKED_CELLS);
  if (values.some((row) => row.some((cell) => /[|;\t\n]/.test(String(cell))))) {
    throw new Error(`${addressOf(area)} has a cell with several entries. Link a table with one to a cell.`);
  }
  // The term sheet will see a blank and a 0 alike.
  const cells: TableCells = values.map((row) => row.map((cell) => (cell === 0 ? null : cell)));
  const sources = { ...draft.sources, [name]: area };
  if (!isTypable(requireTerm(name))) return { ...draft, kept: { ...draft.kept, [name]: cells }, sources };
  const { spots, dateSystem } = readDraft(draft).values;
  const texts = { ...draft.texts, [name]: textsOf({ spots, dateSystem, [name]: cells }, system)[name] };
  return { ...draft, texts, sources };
}

function overlap(a: Area, b: Area): boolean {
  const across = a.column < b.column + b.columns && b.column < a.column + a.columns;
  return a.sheet === b.sheet && across && a.row < b.row + b.rows && b.row < a.row + a.rows;
}

/** Where linked tables will be once rows have been inserted in the term sheet. Their formulas are written after that. */
function moved(sources: Sources, sheet: Area, { row, count }: Patch["insert"]): Sources {
  const first = sheet.row + row;
  const move = (name: string, area: Area) => {
    const isBeside = area.sheet === sheet.sheet && count > 0;
    const fault = overlap(area, sheet)
      ? "lie in the term sheet itself"
      : isBeside && area.row < first && first < area.row + area.rows && "the term sheet's new rows would cut in two";
    if (fault) throw new PricingError(name, `is linked to cells that ${fault}. Unlink it, or move them.`);
    return isBeside && area.row >= first ? { ...area, row: area.row + count } : area;
  };
  return Object.fromEntries(Object.entries(sources).map(([name, area]) => [name, area && move(name, area)]));
}

/** Writes what was edited, and gives the link as it then is; undefined if nothing was. */
export async function update(
  workbook: Workbook,
  link: Link,
  edited: Values,
  confirm: Confirm,
  sources: Sources = {},
): Promise<Link | undefined> {
  async function readUnmoved(): Promise<Contents> {
    const contents = await workbook.read(link.area);
    if (outlineOf(contents) === link.outline) return contents;
    throw new Error(
      `The term sheet is no longer as it was at ${addressOf(link.area)}. Load it again, or insert a new one.`,
    );
  }
  const contents = await readUnmoved();
  const plan = (sources: Sources) => planPatch(contents, link.values, edited, sources);
  const { insert, block, terms, filled, formulas } = plan(moved(sources, link.area, plan(sources).insert));
  if (terms.length === 0) return undefined;
  if (filled + insert.count === 0) return { ...link, values: edited };
  const effects = [
    filled > 0 &&
      `overwrites ${plural(filled, "cell")}${formulas > 0 ? `, ${plural(formulas, "formula")} among them` : ""}`,
    insert.count > 0 && `inserts ${plural(insert.count, "row")} across the sheet`,
  ];
  const names = terms.map(({ label }) => uncapitalised(label)).join(", ");
  await confirm(
    `Change ${names} in ${addressOf(link.area)}? This ${effects.filter(Boolean).join(", and ")}.`,
    "Update",
  );
  // The question may have stood for a long time.
  await readUnmoved();
  if (insert.count > 0) await workbook.insertRows(link.area.sheet, link.area.row + insert.row, insert.count);
  await workbook.write(link.area, block);
  const area = { ...link.area, rows: link.area.rows + insert.count };
  return { ...link, area, values: edited, outline: outlineOf(await workbook.read(area)) };
}
