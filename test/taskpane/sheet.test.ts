import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { EXAMPLES } from "../../taskpane/examples/index.js";
import { addressOf, parseAddress, SHEET } from "../../taskpane/sheet/address.js";
import { checkName, freshSheet, place } from "../../taskpane/sheet/place.js";
import { readFilled, selectedArea } from "../../taskpane/sheet/selected.js";

const CORNER = { sheet: "Book", row: 0, column: 0 };
const BLOCK = [[{ value: 1 }, { value: 2 }], [{ value: 3 }]];

test("addresses are Excel's", () => {
  expect(addressOf({ sheet: "Q1", row: 9, column: 25, rows: 2, columns: 2 })).toBe("'Q1'!Z10:AA11");
  expect(parseAddress("$XFD$7:b2", "Home")).toEqual({ sheet: "Home", row: 1, column: 1, rows: 6, columns: 16_383 });
  expect(["Cov", "A:B", "SUM(A1)", "A1+B1"].map((text) => parseAddress(text))).toEqual(new Array(4).fill(undefined));
});

test("any area's address is read back", () => {
  const [index, size] = [fc.nat(8000), fc.integer({ min: 1, max: 8000 })];
  const areas = fc.record({ sheet: fc.string({ minLength: 1 }), row: index, column: index, rows: size, columns: size });
  fc.assert(
    fc.property(areas, (area) => void expect(parseAddress(addressOf(area, "$"))).toEqual({ ...area })),
    { seed: 1 },
  );
});

function holding(values, formulas = values.map((row) => row.map(() => undefined))) {
  return { read: vi.fn(async () => ({ values, formulas })), write: vi.fn() };
}

test("empty cells are written with no question, and the whole rectangle", async () => {
  const workbook = holding([
    [null, null],
    [null, null],
  ]);
  await place(workbook, CORNER, BLOCK, () => expect.unreachable());
  expect(workbook.write.mock.calls[0][1]).toEqual([BLOCK[0], [{ value: 3 }, {}]]);
});

test("a zero, and a formula that shows nothing, are filled cells, and stay if the user says no", async () => {
  const workbook = holding(
    [
      [0, null],
      [null, null],
    ],
    [[], [undefined, '=""']],
  );
  const refuse = (question) => Promise.reject(new Error(question));
  await expect(place(workbook, CORNER, BLOCK, refuse)).rejects.toThrow("Book!A1:B2 has 2 filled cells. Overwrite?");
  expect(workbook.write).not.toHaveBeenCalled();
});

test("a new sheet never takes a name that is in use, in any case", async () => {
  const workbook = { sheetNames: async () => ["TRADE", "trade 2"], addSheet: vi.fn() };
  expect((await freshSheet(workbook, "Trade", [])).sheet).toBe("Trade 3");
});

test("Excel allows the name of each example's sheet, with room for a number", () => {
  for (const { sheet } of EXAMPLES) expect(sheet).toMatch(/^(?!history$)[^\\/?*:[\]']{1,28}$/i);
});

test.each(["Cov1", "R1C1", "c", "my cov", "1st", "=1+1", "TRUE"])("%s is refused as a name", (name) => {
  expect(() => checkName(name)).toThrow(`The name "${name}"`);
});

test.each(["Cov", "Cov_1", "Größe.2", "Covar1"])("%s is a name", (name) => expect(() => checkName(name)).not.toThrow());

test("whole columns are cut to the used rows, and what is still too large is not read", async () => {
  const workbook = {
    ...holding([[1]]),
    selection: async () => [{ ...CORNER, rows: SHEET.rows, columns: 3 }],
    usedArea: async () => ({ ...CORNER, row: 4, rows: 96, columns: 9 }),
  };
  const area = await selectedArea(workbook);
  await expect(readFilled(workbook, area, 299)).rejects.toThrow("Book!A1:C100 has 300 cells, but the limit is 299.");
  expect(workbook.read).not.toHaveBeenCalled();
});
