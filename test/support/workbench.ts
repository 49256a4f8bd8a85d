// Drives the built workbench as a user does. The grid is a canvas, so cells are clicked by position and read through
// Univer's facade.
import { fileURLToPath } from "node:url";
import { launchBrowser } from "../../scripts/browser.mjs";
import { openWorkbench } from "../../scripts/workbench-page.mjs";
import { serve } from "../../src/cli/serve.js";

export async function startWorkbench() {
  const server = await serve({ root: fileURLToPath(new URL("../../dist", import.meta.url)) });
  const browser = await launchBrowser();
  const { page, outside, errors } = await openWorkbench(browser, server.url);
  const book = await page.evaluateHandle(() => globalThis.univerAPI.getActiveWorkbook());

  /** Runs `action(sheet, argument)` in the page, on the active sheet. */
  const onSheet = async (action, argument?) =>
    (await book.evaluateHandle((b) => b.getActiveSheet())).evaluate(action, argument);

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
    addSheet: (name) => book.evaluate((b, name) => void b.insertSheet(name), name),
    set: (address, value) => onSheet((sheet, [a, v]) => void sheet.getRange(a).setValue(v), [address, value]),
    select: (address) => onSheet((sheet, a) => void sheet.getRange(a).activate(), address),
    value: (address) => onSheet((sheet, a) => sheet.getRange(a).getRawValue(), address),
    shown: (address) => onSheet((sheet, a) => sheet.getRange(a).getDisplayValues(), address),
    pane: () => page.locator("#pane").innerText(),
    async close() {
      await browser.close();
      await server.close();
    },
  };
}
