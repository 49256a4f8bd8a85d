// Finds the surface that the selection stands for: that of its formula, of its term sheet, or a bare grid of quotes.
import { entriesOfCall, leadingTermsOfCall } from "../../functions/calls.js";
import { needsDateSystem, withDateSystem, WITHOUT_TERMS } from "../../functions/date-system.js";
import { bearsOnFit, fittedModel } from "../../src/calibration/terms.js";
import type { Entry } from "../../src/cells/entry.js";
import { readItems } from "../../src/cells/items.js";
import { mergeTerms } from "../../src/cells/merge.js";
import { bareName } from "../../src/cells/sheet.js";
import { isSurfaceRange, VOL_SURFACE } from "../../src/cells/surface.js";
import type { FourierModel } from "../../src/models/model.js";
import { findTerm } from "../../src/terms/names.js";
import { surfaceAsset } from "../../src/terms/surface/parts.js";
import type { MarketInput } from "../../src/terms/trade.js";
import { toTermGrid } from "../../src/text/grid.js";
import { termsOfCall } from "../formula.js";
import type { Outcome } from "../outcome.js";
import type { Selection } from "../selection.js";
import { addressOf, areaFrom, cellAt, clip, localAddress } from "../sheet/address.js";
import type { Area, CellValue, Workbook } from "../workbook.js";

/** The cells of a surface and its market. */
export interface Source {
  readonly address: string;
  readonly sheet: string;
  readonly entries: readonly Entry[];
  /** The items of a `terms…` argument that gives the same, anywhere on that sheet. Absent if there are none such. */
  readonly items?: string;
  /** That of a selected SGCALIBRATE. */
  readonly model?: FourierModel;
  /** Whether the cells have no spot, so that the market comes from what was typed in the pane. */
  readonly isBare?: boolean;
}

/** Terms as they were typed in the pane. */
export type Typed = Readonly<Record<string, string>>;

/** The selection is read whenever it moves, so a larger one is passed over. A formula may have more. */
const MOST_CELLS = 50_000;
/** How much of a sheet is searched for surfaces, and how many are listed. */
const SEARCHED = { rows: 1000, columns: 30, found: 12 };

const isName = (value: CellValue): value is string => typeof value === "string" && value.length < 80;
const namesSurface = (value: CellValue) =>
  isName(value) && (findTerm(bareName(value.trim())) === VOL_SURFACE || surfaceAsset(value.trim()) !== undefined);
const namesSpots = (value: CellValue) => isName(value) && findTerm(bareName(value.trim()))?.name === "spots";

function ofCall({ call: { id, args }, calibration }: Outcome, address: string, formula = ""): Source | undefined {
  const entries = WITHOUT_TERMS.includes(id) ? [] : entriesOfCall(id, args);
  if (!entries.some(({ term }) => term === VOL_SURFACE)) return undefined;
  const items = termsOfCall(formula, id, leadingTermsOfCall(id, args));
  const model = calibration && fittedModel(calibration.parameters.model);
  return { address, sheet: cellAt(address).sheet, entries, items, model };
}

const quoted = (text: string) => `"${text.replaceAll('"', '""')}"`;

/** The items that give a term. A plain number is written as one. */
export function itemsOf(name: string, text: string): string {
  return `${quoted(name)}, ${/^-?\d+(\.\d+)?%?$/.test(text) ? text : quoted(text)}`;
}

async function ofCells(workbook: Workbook, typed: Typed): Promise<Source | undefined> {
  const selected = await workbook.selection();
  const [{ sheet, rows, columns }] = selected;
  const used = await workbook.usedArea(sheet);
  const areas =
    selected.length === 1 && rows * columns === 1
      ? [await workbook.regionAround(selected[0])]
      : selected.map((area) => clip(area, used));
  if (areas.reduce((cells, area) => cells + area.rows * area.columns, 0) > MOST_CELLS) return undefined;
  const ranges = await Promise.all(areas.map(async (area) => (await workbook.read(area)).values));
  const hasSpots = ranges.map((range) => range.some((row) => row.some(namesSpots)));
  const isNamed = ranges.some((range) => range.some((row) => row.some(namesSurface)));
  const bare = isNamed
    ? -1
    : ranges.findIndex((one, k) => !hasSpots[k] && isSurfaceRange(toTermGrid("terms", one), []));
  if (!isNamed && bare < 0) return undefined;

  const isBare = !hasSpots.includes(true);
  const added = Object.entries(isBare ? typed : {}).filter(([, text]) => text !== "");
  const parts = areas.map((area, k) => ({ text: localAddress(area, "$"), values: [ranges[k]] as unknown[] }));
  // It goes last, where it overrides the market's flat volatilities.
  for (const { text, values } of bare < 0 ? [] : parts.splice(bare, 1)) {
    parts.push({ text: `${quoted(VOL_SURFACE.name)}, ${text}`, values: [[[VOL_SURFACE.name]], ...values] });
  }
  parts.push(...added.map(([name, text]) => ({ text: itemsOf(name, text), values: [[[name]], [[text]]] })));
  const args = [parts.flatMap(({ values }) => values)];
  const [terms] = needsDateSystem("SGCALIBRATE", args) ? await withDateSystem(args) : args;
  return {
    address: [addressOf(areas[0]), ...areas.slice(1).map((area) => localAddress(area))].join(", "),
    sheet,
    entries: readItems(terms),
    items: parts.map(({ text }) => text).join(", "),
    isBare,
  };
}

/** Undefined if there is no surface there. Cells that cannot be read as terms throw. */
export async function sourceOf(workbook: Workbook, selection: Selection, typed: Typed): Promise<Source | undefined> {
  if (selection.state === "priced") {
    const { outcomes, cell } = selection;
    const [found] = outcomes.flatMap((outcome) => ofCall(outcome, cell.address, cell.formula) ?? []);
    if (found) return found;
  }
  return ofCells(workbook, typed);
}

/** The market with its surface, and whether the source's own terms go on to override that by a model or by flat volatilities. */
export function marketOf({ entries }: Source): { terms: MarketInput; isOverridden: boolean } {
  const own = mergeTerms(entries.filter(({ term }) => term.group !== "contract" && term.name !== "days"));
  const isOverridden = own.volSurface === undefined || (own.model ?? "localvol") !== "localvol";
  // Assets that have no quotes keep the volatilities that come before the surface.
  const last = entries.map(({ term }) => term).lastIndexOf(VOL_SURFACE);
  const counts = ({ term: { name } }: Entry, k: number) => {
    const isFlat = VOL_SURFACE.replaces?.includes(name);
    return isFlat ? k < last : bearsOnFit(name);
  };
  return { terms: mergeTerms(entries.filter(counts)), isOverridden };
}

/** The cells of the selection's sheet that name a surface. */
export async function surfacesNearby(workbook: Workbook): Promise<{ name: string; area: Area }[]> {
  const [{ sheet }] = await workbook.selection();
  const used = await workbook.usedArea(sheet);
  const area = clip(used, areaFrom(used, 0, 0, SEARCHED.rows, SEARCHED.columns));
  const { values } = await workbook.read(area);
  return values
    .flatMap((row, i) =>
      row.flatMap((value, j) => (namesSurface(value) ? { name: String(value), area: areaFrom(area, i, j) } : [])),
    )
    .slice(0, SEARCHED.found);
}
