// Redraws the manifest's icons from assets/icon.svg. Run it after changing that file.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { launchBrowser } from "./browser.mjs";

const assets = resolve(import.meta.dirname, "../assets");
const browser = await launchBrowser();
const page = await browser.newPage();
await page.setContent(`<style>body { margin: 0 } svg { display: block }</style>${readFileSync(`${assets}/icon.svg`)}`);
for (const size of [16, 32, 64, 80]) {
  await page.setViewportSize({ width: size, height: size });
  await page.screenshot({ path: `${assets}/icon-${size}.png`, omitBackground: true });
}
await browser.close();
