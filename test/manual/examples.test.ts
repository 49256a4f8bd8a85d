// Every formula, sheet and program that the README and the manual show, and every result that they print.
import { describe, expect, test, vi } from "vitest";
import * as covariance from "../../functions/covariance.functions.js";
import * as prices from "../../functions/functions.js";
import * as risk from "../../functions/risk.functions.js";
import * as smile from "../../functions/smile.functions.js";
import * as library from "../../src/library.js";
import { agrees, evaluate, FORMULAS, PROGRAMS, SHEETS } from "../support/manual.js";
import { here } from "../support/risk.js";

const known = new Map();

/** In this thread, and only once for both hosts. */
function run(task) {
  const key = JSON.stringify(task);
  if (!known.has(key)) known.set(key, here.pool.run(task));
  return known.get(key);
}

const pool = { run, close() {} };
for (const kind of ["price", "greeks", "cashflows", "calibrate"]) pool[kind] = (input) => run({ kind, input });
vi.mock("../../functions/pool.js", () => ({ sharedPool: () => pool }));

class CellError extends Error {
  constructor(code, message) {
    super(message);
    this.code = code;
  }
}
vi.stubGlobal("CustomFunctions", { Error: CellError, ErrorCode: { invalidValue: "#VALUE!", notAvailable: "#N/A" } });

const FUNCTIONS = { ...prices, ...risk, ...smile, ...covariance };

describe.each([
  ["desktop Excel", 0],
  ["Excel on the web", null],
])("with the blanks of %s", (_, blank) => {
  test.each(FORMULAS.map((one) => [one.page, one.formula, one]))("%s: %s", async (_, formula, { shown = [] }) => {
    const cells = await evaluate(formula, FUNCTIONS, blank).catch((error) => {
      if (error.code === shown[0]?.[0] && error instanceof CellError) return [[error.code]];
      throw error;
    });
    expect(cells.flat().filter((cell) => cell instanceof Error)).toEqual([]);
    const found = shown.map((row, i) => row.map((text, j) => (agrees(cells[i]?.[j], text) ? text : cells[i]?.[j])));
    expect(found).toEqual(shown);
  });
});

test("every sheet has a name of its own, and a formula that reads it", () => {
  const names = SHEETS.map(({ name }) => name);
  expect(names).toEqual([...new Set(names)]);
  expect(names.filter((name) => !FORMULAS.some(({ formula }) => formula.includes(`${name}!`)))).toEqual([]);
});

test("every function has an example, and the README a price", () => {
  const ids = Object.keys(FUNCTIONS).map((name) => name.toUpperCase());
  expect(ids.filter((id) => !FORMULAS.some(({ formula }) => formula.includes(`${id}(`)))).toEqual([]);
  expect(FORMULAS.some(({ page, shown }) => page === "README.md" && shown)).toBe(true);
});

test("a printed number must agree to its last digit", () => {
  const printed = ["−1,234.5", "−1,234.3", "1,234.5", "", "−123,450%"];
  expect(printed.map((text) => agrees(-1234.5, text))).toEqual([true, false, false, false, true]);
});

test.each(PROGRAMS.map((program, k) => [k + 1, program]))("the library's program %i runs", async (_, program) => {
  const AsyncFunction = (async () => {}).constructor;
  const body = program.replace(/^import (\{[^}]*\}) from "sgpricer";/, "const $1 = sgpricer;");
  await expect(new AsyncFunction("sgpricer", body)({ ...library, createPool: () => pool })).resolves.toBeUndefined();
});
