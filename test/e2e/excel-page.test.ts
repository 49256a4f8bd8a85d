// The page that Excel loads, in Chromium, with a stand-in for office.js that holds one cell of a reopened workbook.
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { launchBrowser } from "../../scripts/browser.mjs";
import { serve } from "../../src/cli/serve.js";

/** Runs in the page in office.js's place. The pane starts closed, as when a function loads the add-in. */
function office() {
  const functions = {};
  const event = { add() {} };
  const cell = {
    address: "Book!A1",
    formulas: [["=100 * SGPUT(42, 1, 40, 0.5, 10%, 20%)"]],
    values: [[80.86]],
    load() {},
    calculate() {
      globalThis.recalculations++;
      functions.SGPUT([[42]], [[1]], [[40]], [[0.5]], [[0.1]], [[0.2]], [], { address: cell.address });
    },
  };
  const worksheets = {
    onActivated: event,
    onChanged: event,
    onCalculated: event,
    getItem: () => ({ getRangeByIndexes: () => cell }),
  };
  const workbook = { getActiveCell: () => cell, onSelectionChanged: event, worksheets };
  Object.assign(globalThis, {
    recalculations: 0,
    CustomFunctions: { associate: (id, implementation) => (functions[id] = implementation), ErrorCode: {} },
    Excel: { run: async (_, batch) => batch({ workbook, async sync() {} }) },
    Office: {
      onReady: async () => ({ host: "Excel", addin: { visibilityMode: "Hidden" } }),
      context: { officeTheme: { bodyBackgroundColor: "#262626" } },
      VisibilityMode: { hidden: "Hidden" },
      addin: { onVisibilityModeChanged: async (listener) => (globalThis.showAs = listener) },
    },
  });
}

test("once opened, the pane explains a cell that it has no record of, in Office's theme, and closing it loses nothing", async () => {
  const server = await serve({ root: fileURLToPath(new URL("../../dist", import.meta.url)) });
  onTestFinished(() => server.close());
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 320, height: 600 } });
  await page.route(
    ({ href }) => !href.startsWith(server.url),
    (route) => route.fulfill({ contentType: "text/javascript", body: `(${office})()` }),
  );
  const later = [];
  page.on("request", (request) => later.push(...(request.url().match(/later-\w+/) ?? [])));
  await page.goto(`${server.url}taskpane.html`);
  await page.waitForFunction(() => globalThis.showAs);
  expect(await page.innerHTML("#pane")).toBe("");
  expect(later).toEqual([]);

  await page.evaluate(() => globalThis.showAs({ visibilityMode: "Taskpane" }));
  // The Black–Scholes closed form gives 0.808599.
  await expect.poll(() => page.innerText("#pane")).toMatch(/Price from SGPUT\s+0\.808/);
  expect(await page.evaluate(() => globalThis.recalculations)).toBe(1);
  expect(await page.getAttribute(".pane", "data-theme")).toBe("dark");
  // A chart is drawn after the price.
  expect(later.filter((name) => name !== "later-charts")).toEqual(["later-pane"]);

  await page.getByRole("tab", { name: "Trade" }).click();
  const strike = page.getByRole("textbox", { name: "Strike" });
  await strike.fill("97");
  for (const visibilityMode of ["Hidden", "Taskpane"]) {
    await page.evaluate((mode) => globalThis.showAs(mode), { visibilityMode });
    await expect.poll(() => page.locator("[data-state]").count()).toBe(visibilityMode === "Hidden" ? 0 : 1);
  }
  expect(await strike.inputValue()).toBe("97");
  expect(await page.evaluate(() => globalThis.document.documentElement.scrollWidth)).toBe(320);
});
