// Microsoft's mock refuses a read that was not loaded and synced first, as Excel does.
import { OfficeMockObject } from "office-addin-mock";
import { afterEach, expect, test, vi } from "vitest";
import { openExcelWorkbook } from "../../taskpane/excel-workbook.js";

afterEach(() => void vi.unstubAllGlobals());

async function open(formula, value) {
  const handlers = [];
  const calculated = [];
  const event = () => ({ add: (handler) => handlers.push(handler) });
  const context = new OfficeMockObject({
    workbook: {
      range: { address: "Sheet1!B2", formulas: [[formula]], values: [[value]] },
      getActiveCell() {
        return this.range;
      },
      onSelectionChanged: event(),
      worksheets: {
        onActivated: event(),
        onChanged: event(),
        onCalculated: event(),
        getItem: (sheet) => ({ getRange: (cell) => ({ calculate: () => calculated.push([sheet, cell]) }) }),
      },
    },
  });
  vi.stubGlobal("Excel", {
    run(options, batch) {
      expect(options).toEqual({ delayForCellEdit: true });
      return batch(context);
    },
  });
  return { workbook: await openExcelWorkbook(), handlers, calculated };
}

test.each([
  ["=SGPUT(1)", 0.5, { formula: "=SGPUT(1)", value: 0.5, busy: false }],
  ["=SGPUT(1)", "#BUSY!", { formula: "=SGPUT(1)", value: "#BUSY!", busy: true }],
  ["=SGPUT(1)", "=SGPUT(1)", { value: "=SGPUT(1)", busy: false }],
  ["", "", { value: null, busy: false }],
])("reads a cell that holds %j and shows %j", async (formula, value, cell) => {
  const { workbook } = await open(formula, value);
  expect(await workbook.activeCell()).toEqual({ address: "Sheet1!B2", ...cell });
});

test("recalculates one cell, whatever its sheet is called", async () => {
  const { workbook, calculated } = await open("", "");
  await workbook.recalculate("'Desk''s book!'!C3");
  expect(calculated).toEqual([["Desk's book!", "C3"]]);
});

test("passes on Excel's events until told to stop", async () => {
  const { workbook, handlers } = await open("", "");
  const listener = vi.fn();
  const stop = workbook.onChange(listener);
  for (const handler of handlers) await handler();
  stop();
  await handlers[0]();
  expect(listener).toHaveBeenCalledTimes(4);
});
