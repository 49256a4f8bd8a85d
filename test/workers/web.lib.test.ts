// The library's pool on Chromium's Web Workers.
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, it } from "vitest";
import { launchBrowser } from "../../scripts/browser.mjs";
import { serve } from "../../src/cli/serve.js";

const MARKET = { spots: [90, 95, 100, 105, 110], rate: 0.05, vols: 0.3, correlation: 0.4 };
const HARD = { ...MARKET, type: "put", strike: 100, maturity: 1, exercise: "american", level: 6 };

let server, browser;
beforeAll(async () => {
  server = await serve({ root: fileURLToPath(new URL("../../lib", import.meta.url)) });
  browser = await launchBrowser();
});
afterAll(async () => {
  await browser?.close();
  await server?.close();
});

/** A page with the library as `globalThis.sgpricer`. */
async function openPage() {
  const page = await browser.newPage();
  await page.route(server.url, (route) => route.fulfill({ contentType: "text/html", body: "<!doctype html>" }));
  await page.goto(server.url);
  await page.evaluate('import("/browser.js").then((library) => void (globalThis.sgpricer = library))');
  return page;
}

it("notices workers killed in mid-job, of which the browser says nothing, and gives the same bits", async () => {
  const page = await openPage();
  const seen = await page.evaluate(async (trade) => {
    const loaded = new Set();
    globalThis.Worker = class extends Worker {
      constructor(url, options) {
        super(url, options);
        this.addEventListener("message", () => loaded.add(this));
      }
    };
    let killed = 0;
    const onProgress = ({ jobsDone, jobsTotal }) => {
      if (killed > 0 || jobsDone === 0 || jobsDone === jobsTotal) return;
      killed = loaded.size;
      for (const worker of loaded) worker.terminate();
    };
    const pooled = await globalThis.sgpricer.createPool({ workers: 2 }).price(trade, { onProgress });
    return { killed, pooled: pooled.price, direct: globalThis.sgpricer.price(trade).price };
  }, HARD);
  expect(seen.killed).toBeGreaterThan(0);
  expect(seen.pooled).toBe(seen.direct);
});

it.each([
  ["is missing", { status: 404 }, "its script could not be fetched"],
  ["throws", { contentType: "text/javascript", body: "throw new Error('half a file')" }, "half a file"],
])("says why when the worker's script %s", async (_, response, reason) => {
  const page = await openPage();
  await page.route("**/web-worker.js", (route) => route.fulfill(response));
  const error = await page.evaluate((trade) => globalThis.sgpricer.createPool().price(trade).catch(String), HARD);
  expect(error).toMatch(new RegExp(`^WorkerError: No worker could be started in 3 attempts: .*${reason}`));
});
