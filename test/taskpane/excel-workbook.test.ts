// Microsoft's mock refuses a read that was not loaded and synced first, as Excel does.
import { OfficeMockObject } from "office-addin-mock";
import { afterEach, expect, test, vi } from "vitest";
import { openExcelWorkbook } from "../../taskpane/excel-workbook.js";

afterEach(() => void vi.unstubAllGlobals());

const AREA = { sheet: "Desk's book!", row: 2, column: 1, rows: 2, columns: 2 };
const PLACE = { rowIndex: 2, columnIndex: 1, rowCount: 2, columnCount: 2 };

/** A mocked collection. The mock cannot load the properties of items, so this one does. */
function collection(items) {
  const mocks = items.map((item) => new OfficeMockObject(item));
  return {
    items: mocks,
    load: (paths) => mocks.forEach((mock) => mock.load(paths.replaceAll("items/", ""))),
    sync: () => Promise.all(mocks.map((mock) => mock.sync())),
  };
}

/** Excel with the given cell selected. Every range is a fresh mock, which is listed in `ranges` with its place. */
async function open({ formula = "", value = "", parent, contents, names = {}, newest = "1.12" } = {}) {
  const [handlers, log, ranges, made] = [[], [], [], []];
  const track = (object) => (made.push(object), object);
  const mock = (object) => track(new OfficeMockObject(object));
  /** As in Office.js, `isNullObject` needs a sync but no load. */
  const orNull = (object, absent) => mock({ ...(object ?? absent), isNullObject: !object }).load("isNullObject");
  const logs =
    (...what) =>
    (...args) =>
      void log.push([...what, ...args]);
  const event = { add: (handler) => handlers.push(handler) };
  const cell = (address, formula, value) => ({ address, formulas: [[formula]], values: [[value]] });

  const sheet = (name) => ({
    activate: logs("activate", name),
    getUsedRange: (valuesOnly) => valuesOnly && mock(PLACE),
    getRangeByIndexes(...place) {
      const blank = () => Array.from({ length: place[2] }, () => new Array(place[3]).fill(""));
      const range = mock({
        ...(contents ?? { values: blank(), formulas: blank() }),
        format: { font: {}, fill: {}, borders: { getItem: (edge) => ({ set: logs(edge, ...place) }) } },
        calculate: logs("calculate", name, ...place),
        select: logs("select", name, ...place),
        getSurroundingRegion: () => mock(PLACE),
        getEntireRow: () => ({ insert: logs("insert rows", name, place[0], place[2]) }),
      });
      ranges.push(Object.assign(range, { place: [name, ...place] }));
      return range;
    },
  });
  const named = Object.fromEntries(Object.entries(names).map(([name, formula]) => [name, { formula }]));
  const sheets = track(collection([{ name: "Sheet1" }, { name: AREA.sheet }]));
  const workbook = {
    getActiveCell: () =>
      mock({
        ...cell("Sheet1!B2", formula, value),
        getSpillParentOrNullObject: () => orNull(parent && cell("Sheet1!A1", ...parent), cell("", "", "")),
      }),
    getSelectedRanges: () => ({ areas: track(collection([PLACE, { ...PLACE, rowIndex: 9 }])) }),
    onSelectionChanged: event,
    names: {
      getItemOrNullObject: (name) => orNull(named[name], { formula: "" }),
      getItem: (name) => named[name],
      add: (name, range) => log.push(["name", name, ...range.place]),
    },
    worksheets: {
      ...sheets,
      onActivated: event,
      onChanged: event,
      onCalculated: event,
      getItem: sheet,
      add: (name) => (log.push(["add", name]), sheet(name)),
      getActiveWorksheet: () => mock({ name: AREA.sheet }),
    },
  };
  vi.stubGlobal("Office", { context: { requirements: { isSetSupported: (_, version) => version === newest } } });
  vi.stubGlobal("Excel", {
    run(options, batch) {
      expect(options).toEqual({ delayForCellEdit: true });
      return batch({ workbook, sync: () => Promise.all(made.map((object) => object.sync())) });
    },
  });
  return { workbook: await openExcelWorkbook(), handlers, log, ranges, named };
}

test.each([
  ["=SGPUT(1)", 0.5, { formula: "=SGPUT(1)", value: 0.5, busy: false }],
  ["=SGPUT(1)", "#BUSY!", { formula: "=SGPUT(1)", value: "#BUSY!", busy: true }],
  ["=SGPUT(1)", "=SGPUT(1)", { value: "=SGPUT(1)", busy: false }],
  ["", "", { value: null, busy: false }],
])("reads a cell that holds %j and shows %j", async (formula, value, cell) => {
  const { workbook } = await open({ formula, value });
  expect(await workbook.activeCell()).toEqual({ address: "Sheet1!B2", ...cell });
});

test.each([
  ["1.12", { address: "Sheet1!A1", formula: "=SGGRID(1)", value: 7, cursor: "Sheet1!B2" }],
  ["1.9", { address: "Sheet1!B2", value: 8 }],
])("a spilled value stands for its formula, where ExcelApi %s can tell", async (newest, cell) => {
  const { workbook } = await open({ value: 8, parent: ["=SGGRID(1)", 7], newest });
  expect(await workbook.activeCell()).toEqual({ ...cell, busy: false });
});

test("recalculates, selects and inserts, whatever the sheet is called", async () => {
  const { workbook, log } = await open();
  await workbook.recalculate("'Desk''s book!'!C4");
  await workbook.select(AREA);
  await workbook.insertRows(AREA.sheet, 5, 3);
  expect(log).toEqual([
    ["calculate", AREA.sheet, 3, 2, 1, 1],
    ["activate", AREA.sheet],
    ["select", AREA.sheet, 2, 1, 2, 2],
    ["insert rows", AREA.sheet, 5, 3, "Down"],
  ]);
});

test("finds the selected ranges, a cell's region, the used range and the sheets", async () => {
  const { workbook } = await open();
  expect(await workbook.selection()).toEqual([AREA, { ...AREA, row: 9 }]);
  expect(await workbook.regionAround(AREA)).toEqual(AREA);
  expect(await workbook.usedArea(AREA.sheet)).toEqual(AREA);
  expect(await workbook.sheetNames()).toEqual(["Sheet1", AREA.sheet]);
});

test("reads blanks as null, and tells a formula from text that looks like one", async () => {
  const contents = {
    values: [
      ["=1+1", 2],
      ["", "#N/A"],
    ],
    formulas: [
      ["=1+1", "=1+1"],
      ["", "=NA()"],
    ],
  };
  const { workbook } = await open({ contents });
  expect(await workbook.read(AREA)).toEqual({
    values: [
      ["=1+1", 2],
      [null, "#N/A"],
    ],
    formulas: [
      [undefined, "=1+1"],
      [undefined, "=NA()"],
    ],
  });
});

test("writes all text behind an apostrophe, clears with an empty string, and skips with null", async () => {
  const { workbook, ranges } = await open();
  await workbook.write(AREA, [
    [{ value: "=1+1" }, { value: "-x" }, { value: "'q" }],
    [{ formula: "=SGPRICE(A1:B2)" }, { value: 0 }, {}],
    [undefined, { value: false }],
  ]);
  expect(ranges.map(({ place }) => place)).toEqual([[AREA.sheet, 2, 1, 3, 3]]);
  expect(ranges[0].formulas).toEqual([
    ["'=1+1", "'-x", "''q"],
    ["=SGPRICE(A1:B2)", 0, ""],
    [null, false, null],
  ]);
});

test("styles a rectangle at a time, before the values go in", async () => {
  const { workbook, ranges, log } = await open();
  const head = { value: "x", style: { bold: true, rule: "#616161" } };
  const number = () => ({ value: 1, style: { format: "0.0", color: "#0f54c4", right: true } });
  await workbook.write(AREA, [
    [head, head],
    [number(), number()],
    [number(), number()],
  ]);
  expect(ranges.map(({ place }) => place.slice(1))).toEqual([
    [2, 1, 1, 2],
    [3, 1, 2, 2],
    [2, 1, 3, 2],
  ]);
  expect(log).toEqual([["EdgeBottom", 2, 1, 1, 2, { style: "Continuous", color: "#616161" }]]);
  expect(ranges[1].numberFormat).toEqual([
    ["0.0", "0.0"],
    ["0.0", "0.0"],
  ]);
  expect([ranges[0].format.font.bold, ranges[1].format.horizontalAlignment]).toEqual([true, "Right"]);
});

test("a 500 × 500 matrix goes both ways in parts, each far below Excel's 5 MB", async () => {
  const { workbook, ranges } = await open();
  const area = { ...AREA, rows: 500, columns: 500 };
  expect((await workbook.read(area)).values).toHaveLength(500);
  const read = ranges.splice(0);
  await workbook.write(
    area,
    Array.from({ length: 500 }, (_, i) => new Array(500).fill({ value: i + 1 / 3 })),
  );
  expect(ranges.map(({ place }) => place)).toEqual(read.map(({ place }) => place));
  for (const { place, formulas } of ranges) {
    expect(formulas[0][0]).toBe(place[1] - area.row + 1 / 3);
    expect(JSON.stringify(formulas).length).toBeLessThan(2e6);
  }
});

test("adds a sheet with its widths in points", async () => {
  const { workbook, ranges, log } = await open();
  await workbook.addSheet("Trade", [120, 80]);
  expect(log).toEqual([["add", "Trade"]]);
  expect(ranges.map(({ place, format }) => [place[2], format.columnWidth])).toEqual([
    [0, 90],
    [1, 60],
  ]);
});

test("adds a new name, and moves one that exists", async () => {
  const { workbook, log, named } = await open({ names: { Old: "=Sheet1!$A$1" } });
  expect([await workbook.findName("Old"), await workbook.findName("Fresh")]).toEqual(["Sheet1!$A$1", undefined]);
  await workbook.setName("Old", AREA);
  await workbook.setName("Fresh", AREA);
  expect(named.Old.formula).toBe("='Desk''s book!'!$B$3:$C$4");
  expect(log).toEqual([["name", "Fresh", AREA.sheet, 2, 1, 2, 2]]);
});

test("passes on Excel's events until told to stop", async () => {
  const { workbook, handlers } = await open();
  const listener = vi.fn();
  const stop = workbook.onChange(listener);
  for (const handler of handlers) await handler();
  stop();
  await handlers[0]();
  expect(listener).toHaveBeenCalledTimes(4);
});
