// What WebAssembly SIMD gains on whole prices, in Node and in Chromium. Two copies of the library take turns, and one
// of them has found no WebAssembly. Run it alone with `node bench/kernels.mjs` after `npm run build:library`.
import { fileURLToPath } from "node:url";
import { launchBrowser } from "../scripts/browser.mjs";
import { milliseconds, reference } from "./support/timing.mjs";

const LIBRARY = new URL("../lib/browser.js", import.meta.url);
/** The browser's requests are answered from here, and reach no server. */
const ORIGIN = "http://localhost";
/** With these a page's clock has microseconds. */
const ISOLATED = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

const trade = (id, terms) => ({ ...reference(id).trade, tolerance: 1e-5, ...terms });
const TRADES = {
  "two-american": trade("two-american"),
  "dax5-american": trade("dax5-american"),
  "dax5-american with dividends": trade("dax5-american", { dividends: [0.01, 0.02, 0.03, 0.01, 0.02] }),
  "two-american, correlation −0.5": trade("two-american", { correlation: -0.5 }),
  "two-american on four dates": trade("two-american", { exercise: "bermudan", exerciseTimes: [0.25, 0.5, 0.75, 1] }),
  heston: { ...trade("heston"), method: "combination" },
  "heston-american": trade("heston-american"),
  "fx-ten-years": trade("fx-ten-years"),
};

/** The median warm times without and with WebAssembly. This runs in either host, so it uses nothing outside itself. */
async function race({ library, trades }) {
  const [plain, simd] = [await import(`${library}?plain`), await import(`${library}?simd`)];
  const { WebAssembly } = globalThis;
  globalThis.WebAssembly = undefined;
  plain.price(trades[0]);
  globalThis.WebAssembly = WebAssembly;
  return trades.map((trade) => {
    const times = [[], []];
    for (const end = performance.now() + 3000; times[0].length < 6 || performance.now() < end;) {
      const prices = [plain, simd].map(({ price }, k) => {
        const start = performance.now();
        const result = price(trade);
        times[k].push(performance.now() - start);
        return result.price;
      });
      if (prices[0] !== prices[1]) throw new Error(`The two copies gave ${prices.join(" and ")}.`);
    }
    return times.map((all) => all.slice(all.length >> 1).sort((a, b) => a - b)[all.length >> 2]);
  });
}

async function inChromium(trades) {
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    await page.route("**", (route) => route.fulfill({ contentType: "text/html", body: "", headers: ISOLATED }));
    await page.route("**/library.js?*", (route) => route.fulfill({ path: fileURLToPath(LIBRARY) }));
    await page.goto(ORIGIN);
    return await page.evaluate(race, { library: `${ORIGIN}/library.js`, trades });
  } finally {
    await browser.close();
  }
}

const trades = Object.values(TRADES);
const hosts = { Node: await race({ library: LIBRARY.href, trades }), Chromium: await inChromium(trades) };
console.table(
  Object.entries(hosts).flatMap(([host, times]) =>
    times.map(([plain, simd], k) => ({
      host,
      trade: Object.keys(TRADES)[k],
      "JavaScript ms": milliseconds(plain),
      "SIMD ms": milliseconds(simd),
      ratio: +(plain / simd).toFixed(2),
    })),
  ),
);
