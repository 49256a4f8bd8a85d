// The pane as a trader uses it, in the workbench.
import { fileURLToPath } from "node:url";
import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { EXAMPLES } from "../../taskpane/examples/index.js";
import { EXPECTED, FIXTURES } from "../support/histories.js";
import { startWorkbench } from "../support/workbench.js";

let bench, panel;
beforeAll(async () => {
  bench = await startWorkbench();
  panel = bench.page.locator("#pane").getByRole("tabpanel");
});
afterAll(() => bench?.close());
afterEach(() => {
  expect(bench.outside).toEqual([]);
  expect(bench.errors).toEqual([]);
});

const open = (name) => bench.page.locator("#pane").getByRole("tab", { name }).click();
const button = (name) => panel.getByRole("button", { name, exact: true });
const press = (name) => button(name).click();
const field = (name) => panel.getByRole("textbox", { name });
const choose = (name, label) => panel.getByRole("combobox", { name, exact: true }).selectOption({ label });
const disclose = (name) => panel.locator("summary", { hasText: name }).click();
const says = (text) => expect.poll(bench.pane).toMatch(text);
const value = (address) => expect.poll(() => bench.value(address));
const values = (address) => bench.onSheet((sheet, a) => sheet.getRange(a).getValues(), address);
const formula = (address) => bench.onSheet((sheet, a) => sheet.getRange(a).getFormula(), address);

/** Starts a sheet that holds these rows, with all text as text. */
async function sheetOf(name, rows) {
  await bench.addSheet(name);
  await bench.onSheet((sheet, rows) => {
    const cells = rows.map((row) => row.map((v) => (typeof v === "string" ? { v, t: 1 } : { v })));
    sheet.getRange(0, 0, rows.length, rows[0].length).setValues(cells);
  }, rows);
}

// Two assets whose daily log returns are ±1% and ±2%, with the same sign on six days of eight.
const SIGNS = [
  [1, 1],
  [-1, -1],
  [1, 1],
  [-1, -1],
  [1, 1],
  [-1, -1],
  [1, -1],
  [-1, 1],
];
const PRICES = SIGNS.reduce(
  (rows, [a, b]) => [...rows, [rows.at(-1)[0] * Math.exp(a / 100), rows.at(-1)[1] * Math.exp(b / 50)]],
  [[100, 90]],
);
const VARIANCE = (252 * 8 * 0.01 ** 2) / 7;
const COVARIANCE = [
  [VARIANCE, VARIANCE],
  [VARIANCE, 4 * VARIANCE],
];
const NAMES = ["=1+1", "<b>B</b>"];

/** Margrabe's price of the right to swap the second asset for the first in a year. */
function margrabe(first, second) {
  const vol = Math.sqrt(3 * VARIANCE);
  const density = (x) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
  const normal = (x) =>
    Array.from({ length: 1e4 }, (_, k) => (density(((k + 0.5) * x) / 1e4) * x) / 1e4).reduce((a, b) => a + b, 0.5);
  const d = Math.log(first / second) / vol + vol / 2;
  return first * normal(d) - second * normal(d - vol);
}

test("from a history to a covariance, a trade, its price and its diagnostics, with hostile names", async () => {
  const dated = PRICES.map((row, day) => [`2025-01-${10 + day}`, ...row]).reverse();
  await sheetOf("Prices", [["Date", ...NAMES], ...dated, ["2025-01-09", "n/a", 1]]);
  await bench.select("B3");
  await open("Covariance");
  await press("Load selection");
  await says(/Prices!A1:C11.*Used 9 rows of 2 assets.*newest first.*Skipped 1 row.*Valid.*<b>B<\/b> with =1\+1/s);
  expect(await panel.getByRole("combobox", { name: "Read as" }).locator(":checked").innerText()).toBe("Price history");
  expect(await field("with =1+1").inputValue()).toBe("0.5");
  expect(await bench.page.locator("#pane b").count()).toBe(0);

  // Filled cells are overwritten only when the user says so.
  await choose("Write to", "Selected cell");
  await field("Range name").fill("Cov");
  await press("Write to sheet");
  await says("Prices!B3:D5 has 6 filled cells. Overwrite?");
  await bench.page.keyboard.press("Enter");
  expect(await bench.value("B3")).toBe(dated[1][1]);
  await bench.select("E1");
  await press("Write to sheet");
  await says("Written to Prices!E1:G3, as Cov.");
  const near = COVARIANCE.map((row, i) => [NAMES[i], ...row.map((x) => expect.closeTo(x, 12))]);
  expect(await values("E1:G3")).toEqual([["Covariance", ...NAMES], ...near]);
  expect(await formula("F1")).toBe("");
  await bench.set("E5", "=SGCALL({100,90}, {1,-1}, 0, 1, 5%, Cov)");
  await value("E5").toEqual(expect.closeTo(margrabe(100, 90), 2));

  await press("Use in a trade");
  await choose("Type", "Call");
  await field("Strike").fill("97");
  await choose("Product", "Spread");
  await says("Reset from 97, as the underlying has changed.");
  await field("Strike").fill("0");
  await says("Strike. The price paid or received on exercise.");
  await field(/^Rate$/).fill("5");
  await says("For 5% enter 0.05.");
  await field(/^Rate$/).fill("5%");
  await open("Covariance");
  await bench.select("A1");
  expect(await field("Range name").inputValue()).toBe("Cov");
  await open("Trade");
  expect(await field("Weights").inputValue()).toBe("1, -1");
  await press("Insert and price");
  await value("B1").toEqual(expect.closeTo(margrabe(100, 90), 2));
  expect(await values("B3:C3")).toEqual([NAMES]);
  await says(
    new RegExp(`Trade!B1.*${Math.floor(100 * margrabe(100, 90)) / 100}\\d* ± .*European call on a spread of 2`, "s"),
  );
  expect(await values("A4:C12")).toContainEqual(["Dividends", 0, 0]);

  await disclose("Cross-check");
  await press("Check by sparse grids");
  await says("The methods agree.");
  await disclose("Cross-check");

  // The price is of degree 1 in the spots, so the cash deltas add up to it, and it has no gamma if both move.
  const price = margrabe(100, 90);
  await says(
    new RegExp(
      `Cash delta delta × spot\\s+${price.toFixed(1).slice(0, -2)}.*Today 10\\s+Strike 0.*The long leg moves`,
      "s",
    ),
  );
  await press("Insert Greeks");
  await says(/Trade!B\d\d.*Price from SGRISK/s);
  const byAsset = async () => (await values("A14:C30")).filter(([name]) => NAMES.includes(name));
  await expect.poll(async () => (await byAsset()).reduce((sum, row) => sum + row[2], 0)).toBeCloseTo(price, 2);
  await bench.select("B1");
  await press("Insert what-if");
  await says(
    new RegExp(`Grid of price.*−15%.*Spot shift 0%, volatility shift 0%: ${price.toFixed(1).slice(0, -2)}`, "s"),
  );
  await bench.select("B1");
  await press("Implied…");
  await choose("Solve for", "Correlation");
  await field("Target price").fill(String(price));
  await press("Insert and solve");
  await says(/Implied correlation\s+0\.(5|4999).*Target price/s);
  await bench.select("B4");
  await says(/Type\s+The right to sell.*Type put, call or note/s);
});

test("a term sheet is edited in place, and its formula sees a term that is added", async () => {
  await sheetOf("Mine", [
    ["type", "put"],
    ["spot", 0],
    ["strike", 45],
    ["rate", 0.1],
    ["vol", 0.2],
    ["maturity", 0.5],
  ]);
  await bench.set("B2", "=6*7");
  await bench.set("D1", "=SGPRICE(A1:B6)");
  await bench.select("D1");
  await open("Trade");
  await field("Strike").fill("1");
  await press("Edit selected terms");
  await press("Replace");
  await says("Editing Mine!A1:B6.");
  await field(/^Rate$/).fill("10");
  await press("Update the term sheet");
  await says(/For 10% enter 0.1\..* all the same\?/);
  await press("Cancel");
  await field(/^Rate$/).fill("10%");
  // A question lapses when the form changes under it, since its answer would write the old number.
  await field("Strike").fill("4");
  await press("Update the term sheet");
  await says("Change strike in Mine!A1:B6?");
  await field("Strike").press("End");
  await bench.page.keyboard.type("0");
  await expect.poll(() => panel.getByRole("alertdialog").count()).toBe(0);
  expect(await field("Strike").evaluate((input) => input === document.activeElement && input.value)).toBe("40");
  await panel.getByRole("radio", { name: "Level" }).check();
  await field("Level").fill("3");
  await says(/Sparse grid points\s+\d+\s+Full grid points\s+\d+/);
  await press("Update the term sheet");
  await says("This overwrites 1 cell, and inserts 1 row");
  await press("Update");
  // The Black–Scholes closed form.
  await value("D1").toEqual(expect.closeTo(0.808599, 5));
  expect([await formula("B2"), await formula("D1")]).toEqual(["=6*7", "=SGPRICE(A1:B7)"]);
  expect(await values("A6:B6")).toEqual([["Level", 3]]);
});

test("a dated trade takes a linked curve and pasted dividends, and the pane shows how they were read", async () => {
  await sheetOf("Curve", [
    ["Tenor", "Zero"],
    ["6M", 0.01],
    ["365D", 0.1],
  ]);
  await bench.select("A2");
  await open("Trade");
  await field(/^Maturity/).fill("15 Mar 2070");
  await says("Valuation date: is required, since maturity has a date.");
  await field("Valuation date").fill("2069-03-15");
  await panel.getByRole("radiogroup", { name: "Rate as" }).getByRole("radio", { name: "Curve" }).check();
  await press("Link to selected cells: rate curve");
  await says("Linked to Curve!A1:B3");
  await press("Cash dividends");
  await field("Cash dividends").fill("Ex/EFF Date\tType\tAmount\n03/15/2070\tCash\t$2.00\n");
  await field("Strike").fill("0");
  await choose("Type", "Call");
  await press("Insert and price");
  // With no strike, the call is worth the spot less the dividend's present value.
  await value("B1").toEqual(expect.closeTo(42 - 2 * Math.exp(-0.1), 6));
  expect((await bench.shown("A4:C20")).map(String)).toEqual(
    expect.arrayContaining(["Maturity,2070-03-15,", ",2070-03-15,2"]),
  );
  await says(/Maturity\s+2070-03-15 · 1 year.*Discount factor\s+0\.904837.*Forward\s+44\.4172.*Zero\s+Forward/s);
  const sheet = await bench.onSheet((sheet) => sheet.getSheetName());
  await bench.set("E1", "=SGGREEKS(A4:C20)");
  await bench.select("E1");
  await says(/Dividend rho.*Rate curve\s+Rho \(per basis point\)\s+6M\s+\S+\s+365D\s+0\.0001810/s);

  await bench.page.evaluate(() => {
    globalThis.univerAPI.getActiveWorkbook().getSheetByName("Curve").getRange("B3").setValue(0.05);
  });
  await value("B1").toEqual(expect.closeTo(42 - 2 * Math.exp(-0.05), 6));
  await open("Trade");
  await field("Valuation date").fill("today");
  await press("Update the term sheet");
  await says(new RegExp(`Change valuation date in '?${sheet}`));
  await press("Update");
  await expect.poll(async () => (await bench.formulas("B4:B20")).flat()).toContain("=TODAY()");
  await expect.poll(async () => (await bench.shown("A4:B20")).join()).toMatch(/Valuation date,\d{4}-\d\d-\d\d/);
});

test("a note is entered in the form, and the pane draws its schedule and its chances", async () => {
  // prettier-ignore
  await sheetOf("Stock", [["spot", 100], ["vol", 0.2], ["rate", 0.02], ["maturity", 1]]);
  await bench.select("A1");
  await open("Trade");
  await field("Strike").fill("");
  await press("Edit selected terms");
  await press("Replace");
  await choose("Product", "Fixed coupon note");
  await field("Observation times").fill("6M, 1Y");
  await field("Coupon per period").fill("3%");
  await field("Knock-in").fill("0.1%");
  expect(await panel.getByRole("combobox", { name: "Exercise" }).count()).toBe(0);
  await press("Insert and price");
  // The log of the spot has no drift, so the first call is an even chance. The knock-in is out of reach.
  const [early, late] = [Math.exp(-0.01), Math.exp(-0.02)];
  await value("B1").toEqual(expect.closeTo(3 * early + 50 * early + 51.5 * late, 2));
  await says(/Fixed coupon note · Black–Scholes.*Share of principal.*Today 100%\s+Strike, autocall 100%/s);
  await says(/Schedule.*Autocall\s+Knock-in\s+Today.*watched at maturity.*Called early\s+50\.0%.*life\s+0\.75 years/s);
});

test("a price is refined and the finer terms written back; a long refinement shows progress and is cancelled", async () => {
  await bench.page.evaluate(() => void globalThis.univerAPI.getActiveWorkbook().setActiveSheet("basket"));
  await bench.select("B4");
  await open("Result");
  await says(/Basket!B4.*Observed order \d/s);
  await expect.poll(() => panel.locator(".chart canvas").count()).toBe(3);
  await press("Insert table");
  await says(/Inserted at Basket!/);
  const [, table] = /Inserted at Basket!(\w+:\w+)/.exec(await bench.pane());
  expect((await values(table))[0]).toEqual(["level", "points", "price", "error", "milliseconds"]);
  await disclose("Grids used");
  await says(/\d+ grids.*Contribution/s);
  await disclose("Grids used");
  await disclose("Rank and order");
  // Reisinger and Wittum's truncation to one axis gives 0.1806.
  await says(/every axis, the price is 0\.17583.*Order 2\s+1\s+0\.180[56]/s);
  await disclose("Rank and order");
  await press("Refine further");
  await says(/Refined to tolerance 1e-\d+\s+0\.17583873/);
  await press("Use in the cell");
  await press("Change");
  await expect.poll(() => formula("B4")).toMatch(/B11:F15, "tolerance", 1E-(8|9|1\d)\)$/);

  await bench.select("B5");
  await says(/Basket!B5.*0\.181/s);
  await disclose("Cross-check");
  await says("No second method prices early exercise.");
  await disclose("Cross-check");
  // Cancel is pressed from inside the page, in the frame that first shows progress, so that it races no price.
  const progress = await button("Refine further").evaluate(async (control) => {
    control.click();
    while (control.textContent !== "Cancel") await new Promise(requestAnimationFrame);
    const { innerText } = control.closest("section");
    control.click();
    return innerText;
  });
  expect(progress).toMatch(/Solving level \d/);
  await says("Cancelled.");
  expect(await bench.pane()).not.toContain("Refined to");
});

test("from the keyboard, a CSV file's correlations are edited, found invalid, repaired, and the repair undone", async () => {
  const { keyboard } = bench.page;
  await bench.page.locator("#pane").getByRole("tab", { name: "Result" }).focus();
  await keyboard.press("ArrowRight");
  const rows = PRICES.map(([a, b], day) => [
    `${10 + day}.01.2025`,
    ...[a, b, a * b].map((x) => String(x).replace(".", ",")),
  ]);
  const text = `\ufeffKurse\r\nDatum;Süd;Nord;West\r\n${rows.map((row) => row.join(";")).join("\r\n")}`;
  await panel
    .locator("input[type=file]")
    .setInputFiles({ name: "k.csv", mimeType: "text/csv", buffer: Buffer.from(text, "utf16le") });
  await says(/k\.csv.*Used 9 rows of 3 assets.*Valid, and singular.*Nord with Süd/s);

  const map = panel.getByRole("application", { name: "Correlations" });
  const hasFocus = () => expect.poll(() => map.evaluate((element) => element === document.activeElement)).toBe(true);
  await map.focus();
  await keyboard.type("50\n");
  await says("For 50% enter 0.5.");
  await keyboard.press("Escape");
  await hasFocus();
  await keyboard.type("-0.9\n");
  await hasFocus();
  await says("Not valid.");
  await keyboard.press("ArrowUp");
  await keyboard.press("ArrowRight");
  await expect.poll(() => field("Süd with Nord").inputValue()).toBe("-0.9");
  await press("Use in a trade");
  await says("must be positive semidefinite");

  await button("Repair…").press("Enter");
  await keyboard.press("Enter");
  await says(/What would change.* becomes /s);
  await keyboard.press("Enter");
  await says("Valid, and singular");
  await button("Undo").press("Space");
  await says("Not valid.");
});

test("a range that was taken for the wrong thing can be read as another", async () => {
  await sheetOf("Matrix", [
    [1, 0.5],
    [0.5, 1],
  ]);
  await bench.select("A1:B2");
  await open("Covariance");
  await press("Load selection");
  await says(/Matrix!A1:B2.*Spectrum of the correlation/s);
  await press("Use in a trade");
  await says("Asset 1 has no volatility yet.");
  await choose("Read as", "Covariance");
  await says("it is a correlation, but a covariance belongs here");
});

test.each([
  ["=SGCOV(25, 0.5)", "For 25% enter 0.25."],
  ['=SGIMPLY("<b>", 1, "spots", 1)', 'there is no term "<b>"'],
  ['=SGLADDER("strike", {1,2}, "spots", 1)', "Type: is required"],
])("%s says why it fails", async (text, message) => {
  await open("Result");
  await bench.set("D1", text);
  await bench.select("D1");
  await says(message);
  await says("1 formula with errors");
});

test("the count of errors goes when the cell is cleared, of which no function hears", async () => {
  await bench.set("D1", 0);
  await expect.poll(bench.pane).not.toContain("with errors");
});

test("the pane warns of terms that are probably not meant, and of one that the range leaves out", async () => {
  // prettier-ignore
  await sheetOf("Slips", [
    ["type", "put"], ["spots", 250], ["strike", 1], ["maturity", 35], ["rate", 0], ["vols", 0.2], ["exercise", "american"],
  ]);
  await bench.set("D1", "=SGPRICE(A1:B6)");
  await bench.set("D2", '=SGGRID("price", "strike", {1,250}, "vols", {0.1,0.2}, A1:B7, "exercise", "european")');
  await bench.select("D1");
  await open("Result");
  await says(/ ± .*Rate: the value is 0.*For 100% of it enter 250.*35 years.*Exercise: A7 lies below A1:B6/s);
  await bench.select("D2");
  await says(/35 years.*Grid of price/s);
  expect(await bench.pane()).not.toMatch(/For 100%|lies below/);
});

test.each(EXAMPLES)("the example “$title” calculates with no error", async ({ title, sheet, cursor, cells }) => {
  await open("Examples");
  await press(`Insert: ${title}`);
  await says(new RegExp(`${sheet}( 2)?'?!${cursor}.* ± `, "s"));
  const shown = async () => (await bench.shown(`A1:AZ${cells.length}`)).flat();
  await expect.poll(async () => (await shown()).filter((text) => text.startsWith("#"))).toEqual([]);
  expect(await panel.locator(".warning").allInnerTexts()).toEqual([]);
});

test("Greeks, a grid and a ladder are drawn from any cell that they spill into", async () => {
  await bench.page.evaluate(() => {
    const book = globalThis.univerAPI.getActiveWorkbook();
    book.setActiveSheet(book.getSheetByName("Risk"));
  });
  // Selecting a table calculates it again, and it is gone meanwhile.
  const number = (address) => vi.waitUntil(async () => (await values(address))[0][0], { timeout: 30_000 });
  const [delta, price] = [await number("B27"), await number("D35")];
  await bench.select("C28");
  await says(new RegExp(`Risk!A21.*Banks\\s+−${(-delta).toPrecision(4)}.*from a coarser grid.*Cross-gamma`, "s"));
  await bench.select("E34");
  await says("Grid of price");
  await panel.getByRole("application").press("ArrowUp");
  await says(`Spot shift −5%, volatility shift 0%: ${price.toPrecision(6)}`);
  await bench.select("C46");
  await choose("Plot", "Gamma");
  await says(/Gamma by spot shift.*Gamma, Retail.*11 values, from −30% to \+30%/s);
  await expect.poll(() => panel.locator(".chart canvas").count()).toBe(1);
});

test("vendors' files give their known covariance through the file picker, alone and joined", async () => {
  async function pick(label, ...names) {
    const chooser = bench.page.waitForEvent("filechooser");
    await press(label);
    await (await chooser).setFiles(names.map((name) => fileURLToPath(new URL(name, FIXTURES))));
    await says(names.at(-1));
  }
  /** Fields by their labels, as numbers. A volatility is in percent. */
  const shown = (name) =>
    panel.getByRole("textbox", { name }).evaluateAll((inputs) => inputs.map(({ value }) => parseFloat(value)));
  const shows = (name, numbers, digits) =>
    expect.poll(() => shown(name)).toEqual(numbers.map((x) => expect.closeTo(x, digits)));

  await open("Covariance");
  let isOpen = false;
  for (const [name, { vols, correlation, refusal, options }] of EXPECTED) {
    await pick("Import CSV…", name);
    if (refusal) await says(refusal);
    if (options?.splits) await press("Adjust for splits");
    if (options?.returns) await choose("Returns", "Percent: 1% is 1");
    if (!vols) continue;
    await says(/Used \d+ rows/);
    isOpen ||= (await shown(/^\d /)).length > 0 || (await disclose("Volatilities"), true);
    await shows(
      /^\d /,
      vols.map((vol) => 100 * vol),
      3,
    );
    if (correlation) await shows(/ with /, [correlation], 5);
  }

  await pick("Import CSV…", "ohlcv-yahoo.csv", "ohlcv-german.csv");
  await says("Took Adj Close for ohlcv-yahoo, Schlusskurs for ohlcv-german.");
  await pick("Join CSV…", "ecb-dead-column.csv");
  await field("Columns").fill("ohlcv-german, BBB");
  await bench.page.keyboard.press("Enter");
  await shows("BBB with ohlcv-german", [0.895411], 5);

  await sheetOf("Download", [["Date", "Close", "Volume"], ...PRICES.map(([a], day) => [45_663 + day, a, 5000])]);
  await bench.set("E1", "=SGHISTCOV(A1:C10)");
  await bench.select("E1");
  await open("Result");
  await says(/History read by SGHISTCOV.*Took Close\. Ignored Volume/s);
});
