// A desk's day in the workbench: a market sheet, a note, its Greeks, a book, a stress test and a smile. The library is
// given the same trades as objects, so that no cell is read twice by the same code.
import { afterAll, beforeAll, expect, test } from "vitest";
import { calibrate, greeks, price } from "../../src/index.js";
import { startWorkbench } from "../support/workbench.js";

let bench, panel;
beforeAll(async () => {
  bench = await startWorkbench();
  panel = bench.page.locator("#pane").getByRole("tabpanel");
});
afterAll(() => bench?.close());

const press = (name) => panel.getByRole("button", { name, exact: true }).click();
const says = (text) => expect.poll(bench.pane).toMatch(text);
const numberIn = (text) => parseFloat(text.replaceAll(",", "").replace("−", "-"));
const near = (x, share = 2e-3) => expect.toSatisfy((found) => Math.abs(found - x) <= share * Math.abs(x), `near ${x}`);
/** The numbers in one row of one of the pane's tables. */
const row = (table, name) =>
  expect.poll(async () => {
    const cells = panel.getByRole("region", { name: table, exact: true }).getByRole("row", { name }).getByRole("cell");
    return (await cells.allInnerTexts()).map(numberIn);
  });
const figure = () => expect.poll(async () => (await panel.locator(".price").allInnerTexts()).map(numberIn));

function put(top, rows) {
  const width = Math.max(...rows.map(({ length }) => length));
  const cells = rows.map((one) => Array.from({ length: width }, (_, j) => ({ v: one[j] ?? null, t: typeof one[j] === "string" ? 1 : null }))); // prettier-ignore
  return bench.onSheet((sheet, [top, cells]) => void sheet.getRange(top - 1, 0, cells.length, cells[0].length).setValues(cells), [top, cells]); // prettier-ignore
}

async function enter(address, formula) {
  await bench.set(address, formula);
  await bench.select(address);
}

const NOTE = { type: "note", maturity: "1Y", observationTimes: "semiannual", coupon: 0.04, couponBarrier: 0.7, autocallBarrier: 1, knockIn: 0.6, barrierTimes: "maturity" }; // prettier-ignore

test("from a market sheet to a note, its Greeks, a book's net risk and a stress test", async () => {
  await bench.addSheet("Desk");
  await put(1, [["Ticker", "ACME", "BOLT", "CORA"], ["Spots", 180, 60, 95], ["Volatilities", 0.28, 0.35, 0.22], ["Correlation", 0.5], ["Rate", 0.04]]); // prettier-ignore
  await put(7, [["Assets", "BOLT, CORA"], ...Object.entries(NOTE)]);
  await put(17, [
    ["Trade", "Ticker", "Position", "Strike", ...Object.keys(NOTE)],
    ["N1", "BOLT, CORA", -200, null, ...Object.values(NOTE)],
    ["P1", "CORA", 500, 90, "put", "6M"],
  ]);
  await put(21, [["Scenario", "Spot shift", "Vol shift"], ["Crash", -0.2, 0.1], ["Rally", 0.1]]); // prettier-ignore

  const noteAt = (move, vol) => ({ ...NOTE, spots: [60 * move, 95 * move], initialSpots: [60, 95], vols: [0.35 + vol, 0.22 + vol], correlation: 0.5, rate: 0.04 }); // prettier-ignore
  const putAt = (move, vol) => ({ type: "put", spots: 95 * move, strike: 90, maturity: 0.5, vols: 0.22 + vol, rate: 0.04 }); // prettier-ignore
  const bookAt = (...shifts) => 500 * price(putAt(...shifts)).price - 200 * price(noteAt(...shifts)).price;
  const [note, option] = [greeks(noteAt(1, 0)), greeks(putAt(1, 0))];

  await enter("N1", "=SGPRICE(A1:D5, A7:B15)");
  await figure().toEqual([near(note.price, 1e-4)]);
  await row("Greeks by asset", "CORA").toEqual(
    [note.delta[1], 95 * note.delta[1], note.cashGamma[1], note.vega[1] / 100].map((x) => near(x, 0.01)),
  );

  const net = (of) => near(500 * of(option, 0) - 200 * of(note, 1));
  const cora = [
    net(({ delta }, i) => 95 * delta[i]),
    net(({ cashGamma }, i) => cashGamma[i]),
    net(({ vega }, i) => vega[i] / 100),
  ];
  await enter("N3", "=SGBOOK(A17:L19, A1:D5)");
  await enter("N8", "=SGPORTFOLIO(A17:L19, A1:D5)");
  for (const address of ["N8", "N3"]) {
    await bench.select(address);
    await says(new RegExp(`Desk!${address}.*Net value`, "s"));
    await figure().toEqual([near(bookAt(1, 0), 1e-4)]);
    await row("Cash Greeks by name", "CORA").toEqual(cora);
    await row("Net Greeks", "Theta").toEqual([net(({ theta }) => theta / 365)]);
  }

  await enter("N18", "=SGSTRESS(A21:C23, A17:L19, A1:D5)");
  await says(/Worst of 2 scenarios.*Rally/s);
  await row("Profit or loss by scenario", "Crash").toEqual([near(bookAt(0.8, 0.1) - bookAt(1, 0)), NaN]);

  await bench.set("B19", "COAR");
  await says(/No total.*P1, row 3 of the table.*COAR.*CORA/s);
  await press("Go to A19");
  await says("Desk!A19");
  expect(bench.errors).toEqual([]);
});

test("a surface is found, its slip is marked, and a model is fitted to it and inserted", async () => {
  const volSurface = [
    ["Volatility surface", "80%", "90%", "100%", "110%", "120%"],
    ["6M", 0.306, 0.268, 0.234, 0.206, 0.191],
    ["1Y", 0.296, 0.268, 0.242, 0.221, 0.206],
    ["2Y", 0.288, 0.268, 0.25, 0.234, 0.222],
  ];
  await bench.addSheet("Quotes");
  await put(3, [["Spot", 50], ["Rate", 0.02], ...volSurface, [], ["Mine"]]);
  await bench.set("C7", 0.368);
  await bench.page.locator("#pane").getByRole("tab", { name: "Smile" }).click();
  await press("Show A5");
  await says(/Quotes!A3:F8.*15 quotes at 3 expiries.*1 lone spike/s);
  await row("Quotes that the fit misses", "1Y spike").toEqual([45, 36.8, near(26.8, 0.01), near(-10, 0.03)]);
  await bench.set("C7", 0.268);
  await expect.poll(bench.pane).not.toMatch("spike");

  const fit = calibrate({ model: "kou", spots: 50, rate: 0.02, volSurface: [["expiry", ...volSurface[0].slice(1)], ...volSurface.slice(1)] }); // prettier-ignore
  await panel.getByRole("radio", { name: "Kou" }).check();
  await press("Calibrate");
  await says(new RegExp(`Calibrate a model.*Root mean square miss\\s+${(100 * fit.rmse).toFixed(2)} points`, "s"));
  await press("Insert as a formula");
  await says("This fit is in Quotes!A13");
  expect([await bench.value("A10"), await bench.formulas("A13")]).toEqual([
    "Mine",
    [['=SGCALIBRATE("kou", $A$3:$F$8)']],
  ]);
  const inserted = Object.entries(fit.parameters).map(([name, x]) => [name, name === "model" ? x : near(x, 1e-6)]);
  expect(await bench.values("A14:B19")).toEqual(inserted);
  expect(bench.errors).toEqual([]);
});
