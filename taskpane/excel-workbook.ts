// The Workbook on Office.js. It needs ExcelApi 1.9, which every Excel with a shared runtime has.
import { formulaOf, rangeOf, read, run, write } from "./excel-cells.js";
import { addressOf, areaFrom, cellAt } from "./sheet/address.js";
import { type Area, BUSY, type Cell, type CellValue, type Workbook } from "./workbook.js";

const POINTS_PER_PIXEL = 0.75;

function cellOf({ address, formulas, values }: Excel.Range): Cell {
  const value: CellValue = values[0][0];
  const formula = formulaOf(formulas[0][0], value);
  return { address, formula, value: value === "" ? null : value, busy: BUSY.includes(value) };
}

function activeCell(): Promise<Cell> {
  return run(async (context) => {
    // Unlike getSelectedRange, this also works when several areas are selected.
    const range = context.workbook.getActiveCell();
    range.load(["address", "formulas", "values"]);
    await context.sync();
    const cell = cellOf(range);
    if (cell.formula || !Office.context.requirements.isSetSupported("ExcelApi", "1.12")) return cell;
    const parent = range.getSpillParentOrNullObject();
    parent.load(["address", "formulas", "values"]);
    await context.sync();
    return parent.isNullObject ? cell : { ...cellOf(parent), cursor: cell.address };
  });
}

function areaIn(sheet: string, { rowIndex, columnIndex, rowCount, columnCount }: Excel.Range): Area {
  return { sheet, row: rowIndex, column: columnIndex, rows: rowCount, columns: columnCount };
}

function measure(sheet: string, find: (context: Excel.RequestContext) => Excel.Range): Promise<Area> {
  return run(async (context) => {
    const range = find(context);
    range.load(["rowIndex", "columnIndex", "rowCount", "columnCount"]);
    await context.sync();
    return areaIn(sheet, range);
  });
}

function selection(): Promise<Area[]> {
  return run(async (context) => {
    const sheet = context.workbook.worksheets.getActiveWorksheet();
    const { areas } = context.workbook.getSelectedRanges();
    sheet.load("name");
    areas.load("items/rowIndex, items/columnIndex, items/rowCount, items/columnCount");
    await context.sync();
    return areas.items.map((range) => areaIn(sheet.name, range));
  });
}

/** Runs commands that give nothing back. */
function command(queue: (context: Excel.RequestContext) => void): Promise<void> {
  return run(async (context) => {
    queue(context);
    await context.sync();
  });
}

function sheetNames(): Promise<string[]> {
  return run(async (context) => {
    const { worksheets } = context.workbook;
    worksheets.load("items/name");
    await context.sync();
    return worksheets.items.map(({ name }) => name);
  });
}

function addSheet(name: string, widths: readonly number[]): Promise<void> {
  return command((context) => {
    const sheet = context.workbook.worksheets.add(name);
    widths.forEach((width, j) => {
      sheet.getRangeByIndexes(0, j, 1, 1).format.columnWidth = width * POINTS_PER_PIXEL;
    });
  });
}

function findName(name: string): Promise<string | undefined> {
  return run(async (context) => {
    const item = context.workbook.names.getItemOrNullObject(name);
    item.load("formula");
    await context.sync();
    return item.isNullObject ? undefined : String(item.formula).replace(/^=/, "");
  });
}

async function setName(name: string, area: Area): Promise<void> {
  const exists = (await findName(name)) !== undefined;
  return command((context) => {
    // Deleting the name and adding it again would break, for a moment, the formulas that use it.
    if (exists) context.workbook.names.getItem(name).formula = `=${addressOf(area, "$")}`;
    else context.workbook.names.add(name, rangeOf(context, area));
  });
}

export async function openExcelWorkbook(): Promise<Workbook> {
  const listeners = new Set<() => void>();
  const notify = async () => listeners.forEach((listener) => listener());
  await command(({ workbook }) => {
    workbook.onSelectionChanged.add(notify);
    workbook.worksheets.onActivated.add(notify);
    workbook.worksheets.onChanged.add(notify);
    workbook.worksheets.onCalculated.add(notify);
  });
  return {
    activeCell,
    recalculate: (address) => command((context) => rangeOf(context, cellAt(address)).calculate()),
    onChange(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    selection,
    select: (area) =>
      command((context) => {
        context.workbook.worksheets.getItem(area.sheet).activate();
        rangeOf(context, area).select();
      }),
    regionAround: (cell) =>
      measure(cell.sheet, (context) => rangeOf(context, areaFrom(cell, 0, 0)).getSurroundingRegion()),
    // An empty sheet gives its first cell.
    usedArea: (sheet) => measure(sheet, (context) => context.workbook.worksheets.getItem(sheet).getUsedRange(true)),
    read,
    write,
    insertRows: (sheet, row, rows) =>
      command((context) => rangeOf(context, { sheet, row, column: 0, rows, columns: 1 }).getEntireRow().insert("Down")),
    sheetNames,
    addSheet,
    findName,
    setName,
  };
}
