// Drives the built workbench as a user does. The grid is a canvas, so cells are clicked by position and read through
// Univer's facade.
import { fileURLToPath } from "node:url";
import { launchBrowser } from "../../scripts/browser.mjs";
import { openWorkbench, workbenchReady } from "../../scripts/workbench-page.mjs";
import { serve } from "../../src/cli/serve.js";

/** @param options Playwright's, for the browser context */
export async function startWorkbench(options?) {
  const server = await serve({ root: fileURLToPath(new URL("../../dist", import.meta.url)) });
  const browser = await launchBrowser();
  const { page, outside, errors } = await openWorkbench(browser, server.url, options);

  /** Runs `action(sheet, argument)` in the page, on the active sheet. */
  const onSheet = async (action, argument?) =>
    (await page.evaluateHandle(() => globalThis.univerAPI.getActiveWorkbook().getActiveSheet())).evaluate(
      action,
      argument,
    );

  async function click(address) {
    const { x, y, width, height } = await onSheet(
      (sheet, a) => JSON.parse(sheet.getRange(a).getCellRect().toJSON()),
      address,
    );
    await page
      .locator("canvas[id^=univer-sheet-main-canvas]")
      .click({ position: { x: x + width / 2, y: y + height / 2 } });
  }

  return {
    page,
    outside,
    errors,
    onSheet,
    click,
    async type(address, text) {
      await click(address);
      await page.keyboard.type(text);
      await page.keyboard.press("Enter");
    },
    /** Starts an empty sheet, and makes it the active one. */
    addSheet: (name) => page.evaluate((name) => void globalThis.univerAPI.getActiveWorkbook().insertSheet(name), name),
    set: (address, value) => onSheet((sheet, [a, v]) => void sheet.getRange(a).setValue(v), [address, value]),
    select: (address) => onSheet((sheet, a) => void sheet.getRange(a).activate(), address),
    value: (address) => onSheet((sheet, a) => sheet.getRange(a).getRawValue(), address),
    shown: (address) => onSheet((sheet, a) => sheet.getRange(a).getDisplayValues(), address),
    values: (address) => onSheet((sheet, a) => sheet.getRange(a).getValues(), address),
    formulas: (address) => onSheet((sheet, a) => sheet.getRange(a).getFormulas(), address),
    async reload() {
      await page.reload();
      await workbenchReady(page);
    },
    pane: () => page.locator("#pane").innerText(),
    async close() {
      await browser.close();
      await server.close();
    },
  };
}
