// Keeping, saving and opening work, and typing, pasting and copying by locale. Each test goes on from the last.
import { readFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { startWorkbench } from "../support/workbench.js";

const fixture = (name) => readFileSync(new URL(`../fixtures/workbench/${name}`, import.meta.url));
// Black–Scholes puts from the closed form: strike 40, half a year, rate 10%, volatility 20%, and spots of 42 and 38.
const [PUT, PUT_AT_38] = [0.808599, 2.168199].map((price) => expect.closeTo(price, 5));

let bench;
function inBrowser(locale) {
  beforeAll(async () => {
    bench = await startWorkbench({ locale, permissions: ["clipboard-read", "clipboard-write"] });
  });
  afterAll(() => bench?.close());
  afterEach(() => expect([...bench.outside, ...bench.errors]).toEqual([]));
}

const value = (address) => expect.poll(() => bench.value(address));
const shown = (address) => expect.poll(async () => (await bench.shown(address)).map((row) => row.join("|")));
const bar = () => expect.poll(() => bench.page.locator("#files").innerText());
const title = () => expect.poll(() => bench.page.getByLabel("Workbook name").inputValue());
const press = (name) => bench.page.locator("#files").getByRole("button", { name }).first().click();
const open = (name, buffer) => bench.page.locator("#files [type=file]").setInputFiles({ name, mimeType: "", buffer });

async function save(button) {
  const [download] = await Promise.all([bench.page.waitForEvent("download"), press(button)]);
  return readFileSync(await download.path());
}

async function paste(address, types) {
  await bench.page.evaluate((types) => {
    const blobs = Object.entries(types).map(([type, text]) => [type, new Blob([text], { type })]);
    return navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
  }, types);
  await bench.click(address);
  await bench.page.keyboard.press("Control+v");
}

async function copy(range, type = "text/plain") {
  await bench.page.evaluate(() => navigator.clipboard.writeText("nothing"));
  await bench.click("F1");
  await bench.select(range);
  await bench.page.keyboard.press("Control+c");
  await expect.poll(() => bench.page.evaluate(() => navigator.clipboard.readText())).not.toMatch(/^(nothing)?$/);
  return bench.page.evaluate(async (type) => (await (await navigator.clipboard.read())[0].getType(type)).text(), type);
}

describe("in an American browser", () => {
  inBrowser("en-US");
  const FORMULAS = [["=SGPUT(Spot,1,40,0.5,B1,0.2)"], ["=SGCOV({0.2,0.3},0.5)"]];

  async function expectMyWork() {
    await value("A2").toEqual(PUT_AT_38);
    await shown("A3:B4").toEqual(["0.04|0.03", "0.03|0.09"]);
    expect(await bench.formulas("A2:A3")).toEqual(FORMULAS);
    await shown("A1:D1").toEqual(["38|10.00%|6 Mar 2027|17 Dec 2027"]);
  }

  test("a new workbook takes typed terms, and prices them", async () => {
    await press("New");
    await title().toBe("Untitled");
    await bench.page.evaluate(
      () => void globalThis.univerAPI.getActiveWorkbook().insertDefinedName("Spot", "Sheet1!$A$1"),
    );
    for (const [cell, text] of Object.entries({ A1: "42", B1: "10%", C1: "3/6/2027", D1: "12/17/2027" }))
      await bench.type(cell, text);
    await bench.set("A2", FORMULAS[0][0]);
    await bench.set("A3", FORMULAS[1][0]);
    await value("A2").toEqual(PUT);
  });

  test("work outlasts a reload in the middle of typing", async () => {
    await bench.click("A1");
    await bench.page.keyboard.type("38");
    await bench.reload();
    await expectMyWork();
  });

  test("a saved .xlsx opens with the same formulas and prices, and is live", async () => {
    await open("Mine.xlsx", await save("Save .xlsx"));
    await title().toBe("Mine");
    await expectMyWork();
    await bench.type("A1", "42");
    await value("A2").toEqual(PUT);
    expect((await save("Save CSV")).toString()).toMatch(
      /^\ufeff42,0.1,2027-03-06,2027-12-17\n0.80859\d+,,,\n0.04\d*,0.03,/,
    );
  });

  test("a file that cannot be read changes nothing, and Recent leads back to earlier work", async () => {
    await open("Cut.xlsx", fixture("desk.xlsx").subarray(0, 3000));
    await bar().toMatch(/Cut.xlsx could not be opened.*damaged/s);
    await value("A2").toEqual(PUT);
    await press("Recent");
    await press(/^Untitled/);
    await expectMyWork();
  });

  test("a spill is copied as text and HTML, spills again with its formula, and gives values without it", async () => {
    expect(await copy("A3:B4")).toBe("0.04\t0.03\n0.03\t0.09");
    expect(await copy("A3:B4", "text/html")).toMatch(/>0\.04<.*>0\.03<.*>0\.03<.*>0\.09</s);
    await bench.click("A6");
    await bench.page.keyboard.press("Control+v");
    await shown("A6:B7").toEqual(["0.04|0.03", "0.03|0.09"]);
    expect(await bench.formulas("A6")).toEqual([FORMULAS[1]]);
    await copy("A4:B4");
    await bench.click("A9");
    await bench.page.keyboard.press("Control+v");
    await shown("A9:B9").toEqual(["0.03|0.09"]);
  });

  test("pasted dates are month first", async () => {
    await paste("A11", { "text/plain": "3/6/2027\t1,234.5\n12/17/2027\t1/2" });
    await paste("C11", { "text/plain": "3/6/2027" });
    await shown("A11:C12").toEqual(["6 Mar 2027|1234.5|6 Mar 2027", "17 Dec 2027|1/2|"]);
  });

  test("Excel's file is priced afresh, and a result that has changed is named", async () => {
    await open("desk.xlsx", fixture("desk.xlsx"));
    await value("B7").toEqual(PUT);
    await shown("B8:D10").toEqual(["40|80|120", "240||", "80|160|"]);
    await bar().toMatch(/differ from those saved in the file: Trade!B15 \(was 99\)\./);
  });

  test("version 1 opens, and a newer release's workbook is left as it is", async () => {
    const { header, text } = JSON.parse(fixture("version-1.json").toString());
    const newer = {
      header: { ...header, id: "newer", name: "Newer" },
      text: text.replace('"version":1', '"version":2'),
    };
    /** Stores these workbooks, and gives the text of the newer one. */
    const store = (workbooks) =>
      bench.page.evaluate(async (workbooks) => {
        const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
        const transaction = (await done(indexedDB.open("sgpricer"))).transaction(["headers", "texts"], "readwrite");
        for (const { header, text } of workbooks) {
          transaction.objectStore("headers").put(header, header.id);
          transaction.objectStore("texts").put(text, header.id);
        }
        return done(transaction.objectStore("texts").get("newer"));
      }, workbooks);
    await bar().toContain("Kept in this browser");
    await store([{ header, text }, newer]);
    await bench.page.evaluate(() => sessionStorage.setItem("sgpricer.open", "newer"));
    await bench.reload();
    await bar().toMatch(/Newer could not be opened.*newer release/s);
    await bench.set("A1", "An edit");
    await press("Recent");
    await press(/^Version 1/);
    await value("B7").toEqual(PUT);
    await shown("B4:D8").toEqual(["10.0%||", "20.0%||", "6 Mar 2027|12:00|", "0.808599||", "40|80|120"]);
    expect(await store([])).toBe(newer.text);
  });

  test("with storage full, the bar says so, and New asks first", async () => {
    await bench.page.evaluate(() => {
      IDBObjectStore.prototype.put = () => {
        throw new DOMException("", "QuotaExceededError");
      };
    });
    await bench.set("B2", 38);
    await bar().toContain("storage is full");
    const asked = bench.page.waitForEvent("dialog").then((dialog) => dialog.dismiss().then(() => dialog.message()));
    await press("New");
    expect(await asked).toContain("Discard the changes");
    await value("B7").toEqual(PUT_AT_38);
  });
});

describe("in a German browser", () => {
  inBrowser("de-DE");

  test("typed dates are day first, and numbers have a decimal comma, also when edited", async () => {
    await press("New");
    await title().toBe("Untitled");
    for (const [cell, text] of Object.entries({ A1: "3.6.2027", B1: "1,23", C1: "5,5%", D1: "12/17/2027" }))
      await bench.type(cell, text);
    await bench.click("B1");
    for (const key of ["F2", "End", "4", "Enter"]) await bench.page.keyboard.press(key);
    await value("B1").toBe(1.234);
    await shown("A1:D1").toEqual(["3 Jun 2027|1,234|5,50%|12/17/2027"]);
  });

  test("so have those pasted from Excel", async () => {
    const cells = "<td class=a>03.06.2027</td><td class=b>1,234</td><td class=b>1.234,500</td>";
    const style = '<style>.a{mso-number-format:"Short Date";}.b{mso-number-format:"\\#\\,\\#\\#0\\.000";}</style>';
    await paste("A3", {
      "text/html": `<html><head>${style}</head><body><table><tr>${cells}</tr></table></body></html>`,
    });
    await shown("A3:C3").toEqual(["3 Jun 2027|1,234|1234,5"]);
    await value("B3").toBe(1.234);
  });
});
