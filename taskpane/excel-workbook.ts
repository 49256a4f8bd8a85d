// The Workbook on Office.js. It needs ExcelApi 1.9, which every Excel with a shared runtime has.
import type { Cell, CellValue, Workbook } from "./workbook.js";

/** What a cell shows while it waits for a custom function, in newer and older builds. */
const BUSY: readonly CellValue[] = ["#BUSY!", "#GETTING_DATA"];

/** Without the delay, a batch fails while the user is typing in a cell. */
function run<Result>(batch: (context: Excel.RequestContext) => Promise<Result>): Promise<Result> {
  return Excel.run({ delayForCellEdit: true }, batch);
}

function activeCell(): Promise<Cell> {
  return run(async (context) => {
    // Unlike getSelectedRange, this also works when several areas are selected.
    const range = context.workbook.getActiveCell();
    range.load(["address", "formulas", "values"]);
    await context.sync();
    const entry: CellValue = range.formulas[0][0];
    const value: CellValue = range.values[0][0];
    // `formulas` repeats a constant, and that may be text that starts with "=".
    const isFormula = typeof entry === "string" && entry.startsWith("=") && entry !== value;
    return {
      address: range.address,
      formula: isFormula ? entry : undefined,
      value: value === "" ? null : value,
      busy: BUSY.includes(value),
    };
  });
}

function recalculate(address: string): Promise<void> {
  const split = address.lastIndexOf("!");
  const sheet = address.slice(0, split).replace(/^'(.*)'$/, (_, name: string) => name.replaceAll("''", "'"));
  return run(async (context) => {
    context.workbook.worksheets
      .getItem(sheet)
      .getRange(address.slice(split + 1))
      .calculate();
    await context.sync();
  });
}

export async function openExcelWorkbook(): Promise<Workbook> {
  const listeners = new Set<() => void>();
  const notify = async () => listeners.forEach((listener) => listener());
  await run(async (context) => {
    const { workbook } = context;
    workbook.onSelectionChanged.add(notify);
    workbook.worksheets.onActivated.add(notify);
    workbook.worksheets.onChanged.add(notify);
    workbook.worksheets.onCalculated.add(notify);
    await context.sync();
  });
  return {
    activeCell,
    recalculate,
    onChange(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
  };
}
