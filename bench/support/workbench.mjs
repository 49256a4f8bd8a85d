import { resolve } from "node:path";
import { serve } from "../../lib/serve.js";
import { launchBrowser } from "../../scripts/browser.mjs";
import { openWorkbench } from "../../scripts/workbench-page.mjs";

/** Runs `measure` on a page of the built workbench that has priced its example and nothing else. */
export async function onWorkbench(measure) {
  const server = await serve({ root: resolve(import.meta.dirname, "../../dist") });
  let browser;
  try {
    browser = await launchBrowser();
    const { page } = await openWorkbench(browser, server.url);
    await page.waitForFunction(
      () => typeof globalThis.univerAPI.getActiveWorkbook().getActiveSheet().getRange("B5").getRawValue() === "number",
    );
    return await measure(page);
  } finally {
    await browser?.close();
    await server.close();
  }
}
