// An .xlsx file as a workbook. Results that the file holds are not shown: every formula is calculated afresh.
import { convertBinary, type Workbook } from "@borgar/xlsx-convert";
import { ZipArchive } from "@borgar/zip";
import type { Cell, GridSize, Worksheet } from "@jsfkit/types";
import { THEMES } from "@jsfkit/utils";
import { BooleanNumber, CellValueType, type ICellData, type IRange, numfmt } from "@univerjs/presets";
import { parseAddress } from "../../taskpane/sheet/address.js";
import type { Area, Position } from "../../taskpane/workbook.js";
import { type DefinedName, roomFor, type Sheet, SHEET_DEFAULTS, snapshotOf } from "../snapshot.js";
import { typeOf } from "../univer-cells.js";
import { cellAddress, checkCellCount, type Opened, type SavedResult, some, type Value } from "./file.js";
import { importFormula } from "./xlsx-formulas.js";
import { PIXELS, readStyle } from "./xlsx-styles.js";

const MAX_UNPACKED_BYTES = 60_000_000;
/** From Excel's 1904 serials to its 1900 ones. */
const DAYS_TO_1904 = 1462;

/** The converter's tags for what it leaves out, where a user would miss it. */
const LEFT_OUT: Record<string, string> = {
  "asset-vba": "macros",
  "asset-pq": "queries",
  "asset-py": "Python",
  "asset-oo": "embedded objects",
  "calc-precision": "precision as displayed",
  "cell-rtf": "styles within a cell",
  "data-validation": "data validation",
  "sheet-autofilter": "filters",
  "sheet-lock": "protection",
  scenario: "scenarios",
  sparkline: "sparklines",
};

/** The converter reads these flags only as Excel spells them, 1, and would take LibreOffice's "true" for false. */
const SPELT_OUT = /(<(?:\w+:)?(?:col|row|workbookPr)\s[^<>]*?\b(?:hidden|date1904)=["'])true/g;

async function withExcelsFlags(zip: ZipArchive): Promise<ArrayBuffer> {
  for (const file of zip.files.filter((name) => /(workbook|sheet[^/]*)\.xml$/.test(name))) {
    const xml = (await zip.readText(file)) ?? "";
    const respelt = xml.replace(SPELT_OUT, (_, start) => `${start}1`);
    if (respelt !== xml) await zip.write(file, respelt, "store");
  }
  return zip.toArrayBuffer();
}

async function unpack(bytes: ArrayBuffer): Promise<Workbook> {
  const unreadable = (cause: unknown): never => {
    throw new Error("It is not an .xlsx workbook, or it is damaged.", { cause });
  };
  const zip = await Promise.resolve(bytes)
    .then((each) => new ZipArchive(each))
    .catch(unreadable);
  const size = zip.files.reduce((sum, file) => sum + (zip.info(file)?.size ?? 0), 0);
  if (size > MAX_UNPACKED_BYTES) {
    throw new Error(`It unpacks to ${Math.ceil(size / 1e6)} MB, but the limit is ${MAX_UNPACKED_BYTES / 1e6} MB.`);
  }
  const options = {
    cellFormulas: true,
    skipMerged: false,
    imageCallback: () => "",
    resolveMdw: () => PIXELS.perCharacter,
  };
  const book = await withExcelsFlags(zip)
    .then((file) => convertBinary(file, "workbook.xlsx", options))
    .catch(unreadable);
  book.sheets = book.sheets.filter(Boolean);
  if (book.sheets.length === 0) unreadable(undefined);
  return book;
}

function leftOut({ sheets, unsupported = [], pivotTables, calculationProperties }: Workbook): string[] {
  const found = {
    "charts and pictures":
      sheets.some(({ drawings }) => drawings?.length) || unsupported.some((tag) => tag.startsWith("chart")),
    comments: sheets.some(({ notes, comments }) => notes?.length || comments?.length),
    "conditional formats": sheets.some(({ conditionalFormatting }) => conditionalFormatting?.length),
    links: sheets.some(({ cells }) => Object.values(cells).some(({ l }) => l)),
    "pivot tables (their values stay)": pivotTables?.length,
    "data tables (their values stay)": sheets.some(({ cells }) => Object.values(cells).some(({ dt }) => dt)),
    "iterative calculation": calculationProperties?.iterate,
  };
  return [
    ...Object.entries(found).flatMap(([name, isThere]) => (isThere ? name : [])),
    ...unsupported.flatMap((tag) => LEFT_OUT[tag] ?? []),
  ];
}

function rangeOf({ row, column, rows, columns }: Area): IRange {
  return { startRow: row, startColumn: column, endRow: row + rows - 1, endColumn: column + columns - 1 };
}

function constant(value: Value): ICellData {
  return typeof value === "boolean" ? { v: Number(value), t: CellValueType.BOOLEAN } : { v: value, t: typeOf(value) };
}

/** Rows' or columns' sizes and styles, up to `count`. A size of 0 is a hidden one. */
function lines(
  sizes: readonly GridSize[] = [],
  count: number,
  sized: (size: number) => object,
): Record<number, object> {
  const data: Record<number, object> = {};
  for (const { start, end, size, s } of sizes) {
    const line = { ...(size === 0 ? { hd: BooleanNumber.TRUE } : size && sized(size)), ...(s && { s: `s${s}` }) };
    for (let k = start - 1; k < Math.min(end, count); k++) data[k] = { ...line };
  }
  return data;
}

function layout(
  { name, hidden, rows, columns, merges = [], views }: Worksheet,
  used: { rows: number; columns: number },
): Sheet {
  const { panes, showGridLines = true } = views?.[0] ?? {};
  const { rows: ySplit = 0, columns: xSplit = 0 } = panes ?? {};
  const room = roomFor(used.rows, used.columns);
  return {
    ...SHEET_DEFAULTS,
    ...room,
    name,
    hidden: Number(Boolean(hidden)),
    showGridlines: Number(showGridLines),
    freeze: { xSplit, ySplit, startRow: ySplit || -1, startColumn: xSplit || -1 },
    mergeData: merges.map((range) => rangeOf(parseAddress(range)!)),
    rowData: lines(rows, room.rowCount, (points) => ({ h: Math.round(points * PIXELS.perPoint) })),
    columnData: lines(columns, room.columnCount, (w) => ({ w })),
  };
}

export async function readXlsx(
  name: string,
  bytes: ArrayBuffer,
  hasFunction: (name: string) => boolean,
): Promise<Opened> {
  const book = await unpack(bytes);
  const is1904 = book.calculationProperties?.epoch === 1904;
  checkCellCount(book.sheets.reduce((sum, { cells }) => sum + Object.keys(cells).length, 0));
  const styles = (book.styles ?? []).map((style) => readStyle(style, book.theme ?? THEMES[book.themeId ?? ""]));
  const isDate = styles.map(({ n }) => numfmt.getFormatInfo(n?.pattern ?? "General").type.startsWith("date"));
  const [frozen, pinned, arrays]: string[][] = [[], [], []];
  const lacking = new Set<string>();
  const results: SavedResult[] = [];

  /** Undefined for a formula that cannot be calculated here, if the file has a result to take its place. */
  function readFormula({ f, v, F = "", cse }: Cell, home: Position): string | undefined {
    const { formula, lacks, isPinned } = importFormula(String(f), book, home, hasFunction);
    const address = cellAddress(home.sheet, home.row, home.column);
    if (lacks && v != null) {
      frozen.push(address);
      lacking.add(lacks);
      return undefined;
    }
    if (isPinned) pinned.push(address);
    if (cse && F.includes(":")) arrays.push(address);
    return `=${formula}`;
  }

  function readSheet(source: Worksheet, sheet: number): Sheet {
    const cells = Object.entries(source.cells).map(([id, cell]) => ({ cell, at: parseAddress(id, source.name)! }));
    const formulas = new Map(cells.map(({ cell, at }) => [cell, cell.f ? readFormula(cell, at) : undefined]));
    const cellData: Record<number, Record<number, ICellData>> = {};
    const used = { rows: 0, columns: 0 };
    for (const { cell, at } of cells) {
      const { row, column } = at;
      const value = typeof cell.v === "number" && is1904 && isDate[cell.s ?? 0] ? cell.v + DAYS_TO_1904 : cell.v;
      // The rest of an array holds its formula's old results, which would stand in the way of the new.
      const first = cell.F ? source.cells[cell.F.split(":")[0]] : cell;
      const [f, isResult] = [formulas.get(cell), formulas.get(first)];
      if (isResult && value != null && (f || first.cse)) results.push({ sheet, row, column, value });
      const content = f ? { f } : isResult || value == null ? {} : constant(value);
      (cellData[row] ??= {})[column] = { ...content, ...(cell.s && { s: `s${cell.s}` }) };
      const extent = (f && cell.F && parseAddress(cell.F)) || at;
      used.rows = Math.max(used.rows, row + extent.rows);
      used.columns = Math.max(used.columns, column + extent.columns);
    }
    return { ...layout(source, used), cellData };
  }

  const sheets = book.sheets.map(readSheet);
  const names = (book.names ?? []).flatMap(({ name, value, scope }): DefinedName[] => {
    // Print areas and the like.
    if (/^_xl/i.test(name)) return [];
    const home = { sheet: scope ?? sheets[0].name, row: 0, column: 0 };
    const { formula, isPinned } = importFormula(value, book, home, hasFunction);
    if (isPinned) pinned.push(name);
    return [{ name, formula, ...(scope && { sheet: sheets.findIndex((each) => each.name === scope) }) }];
  });
  const active = book.views?.[0]?.activeSheet ?? 0;
  const missing = leftOut(book);
  const notes = [
    frozen.length > 0 &&
      `Formulas that need ${some([...lacking])} were replaced by their saved values: ${some(frozen)}.`,
    pinned.length > 0 && `References to spills and tables became fixed ranges: ${some(pinned)}.`,
    arrays.length > 0 && `Array formulas now spill to the size of their results: ${some(arrays)}.`,
    is1904 &&
      "The file counts dates from 1904. Cells formatted as dates were moved to the 1900 system, and show the same days.",
    missing.length > 0 && `Left out: ${missing.join(", ")}.`,
  ];
  return {
    snapshot: {
      ...snapshotOf(name, sheets, names),
      styles: Object.fromEntries(styles.map((style, k) => [`s${k}`, style])),
      custom: { cursor: { sheet: active, cell: "A1" } },
    },
    notes: notes.filter((note) => note !== false),
    // A file that asks to be calculated on loading does not vouch for its results.
    results: book.calculationProperties?.fullCalcOnLoad ? [] : results,
  };
}
