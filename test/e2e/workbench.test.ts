import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { startWorkbench } from "../support/workbench.js";

// Black–Scholes values from the closed form. Spot 42, strike 40, half a year, rate 10% and volatility 20% is the
// textbook case; the second put has spot 38.
const CALL = 4.759422;
const PUT = 0.808599;
const PUT_AT_38 = 2.168199;
const near = (price) => expect.closeTo(price, 3);

let bench;
beforeAll(async () => void (bench = await startWorkbench()));
afterAll(() => bench?.close());
afterEach(() => {
  expect(bench.outside).toEqual([]);
  expect(bench.errors).toEqual([]);
});

const value = (address) => expect.poll(() => bench.value(address));
const pane = () => expect.poll(bench.pane);

describe("the example sheet", () => {
  test("prices Reisinger and Wittum's put, and the pane shows the error", async () => {
    await expect.poll(() => bench.shown("B4")).toEqual([["0.175839"]]);
    await expect.poll(async () => Math.abs((await bench.value("B5")) - 0.181199)).toBeLessThan(5e-7);
    await pane().toMatch(/Basket!B4.*0\.175838\d+ ± \d/s);
  });

  test("spills its convergence table", async () => {
    await expect.poll(async () => (await bench.shown("B20:F20")).join()).toMatch(/^level,points,price,error,m/i);
    const rows = (await bench.shown("B21:F40")).filter(([level]) => level !== "");
    expect(rows.length).toBeGreaterThan(2);
    expect(Number(rows.at(-1)[2])).toBeCloseTo(0.17583873, 6);
  });
});

describe("a user", () => {
  test("types a formula, edits the spot and sees the price change", async () => {
    await bench.addSheet("My trade");
    await bench.type("A1", "42");
    await bench.type("C3", "=SGPUT(A1, 1, 40, 0.5, 10%, 20%)");
    await value("C3").toEqual(near(PUT));
    await bench.type("A1", "38");
    await value("C3").toEqual(near(PUT_AT_38));
    await bench.click("C3");
    await pane().toContain(String(PUT_AT_38).slice(0, 4));
  });

  test("sees a result rounded to fit its column, while formulas and the pane get every digit", async () => {
    await bench.addSheet("Digits");
    await bench.set("A1", "=1 / 3");
    await bench.set("A2", "={1, 2} / 3");
    await bench.set("A3", "=B2 + 0");
    await value("A3").toEqual(expect.closeTo(2 / 3, 11));
    expect(await bench.shown("A1:B2")).toEqual([
      ["0.333333", ""],
      ["0.333333", "0.666667"],
    ]);
    const area = { sheet: "Digits", row: 0, column: 0, rows: 2, columns: 2 };
    const { values } = await bench.page.evaluate(async (area) => (await globalThis.sgpricerWorkbook).read(area), area);
    const [third, twoThirds] = [1 / 3, 2 / 3].map((x) => expect.closeTo(x, 11));
    expect(values).toEqual([
      [third, null],
      [third, twoThirds],
    ]);
  });

  test("reads the full message of a bad input in the pane, as text", async () => {
    await bench.addSheet("Slips");
    await bench.set("A1", "=SGPUT(42, 1, 40, 0.5, 10%, 25)");
    await bench.set("A2", '=SGPUT(42, 1, 40, 0.5, 10%, 20%, "exercise", "<b>x</b>")');
    await value("A1").toBe("#VALUE!");
    await bench.select("A1");
    await pane().toContain("For 25% enter 0.25.");
    await bench.select("A2");
    await pane().toMatch(/Exercise: .*<b>x<\/b>/);
  });

  test("sees each call of a formula that makes two", async () => {
    await bench.addSheet("Straddle");
    await bench.set("A1", "=SGPUT(42, , 40, 0.5, 10%, 20%) + SGCALL(42, , 40, 0.5, 10%, 20%)");
    await value("A1").toEqual(near(PUT + CALL));
    await pane().toMatch(/from SGPUT\s+0\.808.*from SGCALL\s+4\.759/s);
  });

  test("is never shown the price of a formula that was there before", async () => {
    await bench.addSheet("Moves");
    await bench.set("B1", 42);
    await bench.set("A2", "=2 * SGPUT(B1, 1, 40, 0.5, 10%, 20%)");
    await bench.set("A3", "=2 * SGCALL(B1, 1, 40, 0.5, 10%, 20%)");
    await value("A3").toEqual(near(2 * CALL));
    await bench.onSheet((sheet) => void sheet.insertRowBefore(1));
    await bench.select("A3");
    await pane().toMatch(/from SGPUT\s+0\.808/);

    await bench.set("B1", "=NA()");
    await value("A3").toBe("#VALUE!");
    await pane().toMatch(/Spots: .*#N\/A/);
    expect(await bench.pane()).not.toContain("0.808");
  });

  test("gets a price from a price, in one cell or down a chain", async () => {
    await bench.addSheet("Chains");
    await bench.set("A1", "=SGCALL(42, 1, 0, 0.5, 10%, 20%)");
    await bench.set("A2", "=SGCALL(A1, 1, 40, 0.5, 10%, 20%)");
    await bench.set("B1", "=SGPUT(SGCALL(42, 1, 0, 0.5, 10%, 20%), 1, 40, 0.5, 10%, 20%)");
    await value("B1").toEqual(near(PUT));
    await value("A2").toEqual(near(CALL));
  });

  test("gets a price from volatile inputs", async () => {
    await bench.addSheet("Volatile");
    await bench.set("A1", "=SGPUT(42 + RAND() / 1E6, 1, 40, 0.5 + NOW() / 1E12, 10%, 20%)");
    await value("A1").toEqual(near(PUT));
  });
});

test("a running call is cancelled when its input changes, its cell is cleared or its sheet goes", async () => {
  // A stand-in that never ends, so that the test does not race a real price.
  await bench.page.evaluate(() => {
    globalThis.events = [];
    globalThis.CustomFunctions.associate("SGPRICE", ([[[x]]], invocation) => {
      globalThis.events.push(`call ${x}`);
      invocation.onCanceled = () => globalThis.events.push(`cancel ${x}`);
      return new Promise(() => {});
    });
  });
  const events = () => expect.poll(() => bench.page.evaluate(() => globalThis.events.join(", ")));
  await bench.addSheet("Cancels");
  await bench.set("A1", 1);
  await bench.set("B1", "=IF(A1 > 0, SGPRICE(A1), 0)");
  await events().toBe("call 1");
  await bench.set("A1", 2);
  await events().toBe("call 1, call 2, cancel 1");
  await bench.set("A1", "=NA()");
  await events().toMatch(/cancel 2$/);
  await bench.set("A1", 3);
  await events().toMatch(/call 3$/);
  await bench.click("B1");
  await bench.page.keyboard.press("Delete");
  await events().toMatch(/call 3, cancel 3$/);
  await bench.set("B1", "=SGPRICE(4)");
  await events().toMatch(/call 4$/);
  await bench.page.evaluate(() => void globalThis.univerAPI.getActiveWorkbook().deleteActiveSheet());
  await events().toMatch(/call 4, cancel 4$/);
});
