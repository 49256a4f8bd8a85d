// A desk's load on the built add-in, in Chromium and through Microsoft's runtime: the first price, a burst of calls,
// rapid edits, input past the limits, and memory. Run it alone with `node bench/load.mjs [part…]` after `npm run build`.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { serve } from "../lib/serve.js";
import { launchBrowser } from "../scripts/browser.mjs";
import { callAtOnce, editRapidly, openAddin } from "../test/support/addin-page.mjs";
import { DIST } from "../test/support/excel-side.mjs";
import { deskCall, PAST_LIMITS, priceCall, PUT } from "../test/support/load.mjs";
import { median, reference } from "./support/timing.mjs";

const ms = (time) => `${time.toFixed(0)} ms`;
const deskCalls = (from, count) => Array.from({ length: count }, (_, n) => deskCall(from + n).call);

/** Runs in the page, as it loads. */
function askAtOnce() {
  const args = [[[100, 95, 105]], null, [[100]], [[1]], [[0.05]], [[0.2]], [[["correlation"]], [[0.5]]]];
  globalThis.first = globalThis.excel.call("SGPUT", ...args).then((price) => ({ price, at: performance.now() }));
}

async function first(open) {
  const [answered, delivered] = [[], []];
  const fetched = new Set();
  for (let run = 0; run < 5; run++) {
    const page = await open(askAtOnce, (url) => fetched.add(new URL(url).pathname.slice(1)));
    const { price, at } = await page.evaluate(() => globalThis.first);
    if (typeof price !== "number") throw new Error(`The first price failed: ${price.message}`);
    answered.push(await page.evaluate(() => globalThis.answeredAt));
    delivered.push(at);
    await page.close();
  }
  const bytes = [...fetched].reduce((sum, file) => sum + gzipSync(readFileSync(new URL(file, DIST))).length, 0);
  console.log(
    `First price: ${ms(median(answered))} from navigation; ${ms(median(delivered))} with the runtime's batching`,
  );
  console.log(`First load: ${(bytes / 1000).toFixed(0)} kB gzipped, in ${fetched.size} files`);
}

/** Runs in the page. The longest gap between two ticks of a fast timer is the longest that it could not answer. */
async function timeBurst(json) {
  const { excel } = globalThis;
  const calls = JSON.parse(json).map(([name, args]) => excel.prepare(name, args));
  const deliver = excel.post(calls.map(({ invoke }) => invoke));
  await new Promise((done) => setTimeout(done, 200));
  // This message is next in line, so the time until it comes takes in the microtasks that the calls leave.
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(0);
  const start = performance.now();
  deliver();
  await new Promise((done) => (port1.onmessage = done));
  const arrivalMs = performance.now() - start;
  let [lastTick, blockMs] = [performance.now(), 0];
  const ticking = setInterval(() => {
    blockMs = Math.max(blockMs, performance.now() - lastTick);
    lastTick = performance.now();
  }, 4);
  const results = await Promise.all(calls.map(({ result }) => result));
  await new Promise((done) => setTimeout(done, 10));
  clearInterval(ticking);
  const priced = results.filter((result) => typeof result === "number").length;
  return { priced, arrivalMs, blockMs, totalMs: globalThis.answeredAt - start };
}

/** Runs in the page. SGPUT does nothing, which leaves the time that Microsoft's runtime takes by itself. */
function doNothing() {
  const never = new Promise(() => {});
  const { CustomFunctions, excel } = globalThis;
  CustomFunctions._association.mappings.SGPUT = () => never;
  const { prepare } = excel;
  excel.prepare = (name, args) => ({ ...prepare(name, args), result: undefined });
}

async function burst(open) {
  const calls = JSON.stringify(deskCalls(0, 1e4));
  const [ours, idle] = [[], []];
  for (let run = 0; run < 7; run++) {
    for (const [runs, onLoad] of [[ours], [idle, doNothing]]) {
      const page = await open(onLoad);
      runs.push(await page.evaluate(timeBurst, calls));
      await page.close();
    }
  }
  const typical = (runs, key) => ms(median(runs.map((run) => run[key])));
  console.log(
    `10,000 calls in one message: ${ours[0].priced} priced and the rest refused in ${typical(ours, "totalMs")}`,
  );
  console.log(
    `  taking in the message: ${typical(ours, "arrivalMs")}; with empty functions: ${typical(idle, "arrivalMs")}`,
  );
  console.log(`  longest block after that: ${typical(ours, "blockMs")}`);
}

async function edits(open) {
  const { trade } = reference("dax5-american");
  const sheet = (n) => [0.9, 1, 1.1].map((strike) => priceCall({ ...trade, strike: strike + n / 1000 }));
  const page = await open();
  await callAtOnce(page, sheet(-1));
  const timed = async (versions) => {
    const { results, editedAt } = await editRapidly(page, versions, 20);
    if (!results.at(-1).every(Number.isFinite)) throw new Error("The last edit has no prices.");
    return (await page.evaluate(() => globalThis.answeredAt)) - editedAt;
  };
  const once = await timed([sheet(-2)]);
  const after = await timed(Array.from({ length: 100 }, (_, n) => sheet(n)));
  console.log(`Three five-asset Americans: ${ms(once)} after one edit, ${ms(after)} after the last of 100 rapid ones`);
}

async function limits(open) {
  const page = await open();
  await callAtOnce(page, [priceCall(PUT)]);
  const times = [];
  for (const [what, call] of PAST_LIMITS) {
    const { priced, totalMs } = await page.evaluate(timeBurst, JSON.stringify([call]));
    if (priced > 0) throw new Error(`${what} was not refused.`);
    times.push([what, totalMs]);
  }
  const slowest = times.sort((a, b) => b[1] - a[1]).slice(0, 3);
  console.log(
    `Slowest of ${times.length} refusals: ${slowest.map(([what, time]) => `${what} ${ms(time)}`).join(", ")}`,
  );
}

/** The megabytes that the page and its workers hold after a collection. Playwright has no session for a worker. */
async function heaps(browser) {
  const session = await browser.newBrowserCDPSession();
  const sizes = { page: 0, worker: 0 };
  let asked = 0;
  for (const { targetId, type } of (await session.send("Target.getTargets")).targetInfos) {
    if (!(type in sizes)) continue;
    const { sessionId } = await session.send("Target.attachToTarget", { targetId });
    const ask = (method) =>
      new Promise((resolve) => {
        const id = ++asked;
        session.on("Target.receivedMessageFromTarget", ({ message }) => {
          const reply = JSON.parse(message);
          if (reply.id === id) resolve(reply.result);
        });
        void session.send("Target.sendMessageToTarget", { sessionId, message: JSON.stringify({ id, method }) });
      });
    await ask("HeapProfiler.collectGarbage");
    const { usedSize, backingStorageSize = 0 } = await ask("Runtime.getHeapUsage");
    sizes[type] += (usedSize + backingStorageSize) / 1e6;
  }
  await session.detach();
  return sizes;
}

async function memory(open, browser) {
  const page = await open();
  for (let done = 0; done < 100_000;) {
    await callAtOnce(page, deskCalls(done, 10_000));
    if ((done += 10_000) % 20_000) continue;
    const { page: own, worker } = await heaps(browser);
    console.log(
      `After ${done.toLocaleString("en-US")} calls: page ${own.toFixed(1)} MB, workers ${worker.toFixed(1)} MB`,
    );
  }
}

const PARTS = { first, burst, edits, limits, memory };
const named = process.argv.slice(2);
const unknown = named.find((name) => !(name in PARTS));
if (unknown) throw new Error(`There is no part "${unknown}". There are: ${Object.keys(PARTS).join(", ")}.`);

const server = await serve({ root: fileURLToPath(DIST) });
const browser = await launchBrowser();
try {
  const open = async (onLoad, onRequest) => (await openAddin(browser, server.url, { onLoad, onRequest })).page;
  for (const name of named.length > 0 ? named : Object.keys(PARTS)) {
    await PARTS[name](open, browser);
    await Promise.all(browser.contexts().map((context) => context.close()));
  }
} finally {
  await browser.close();
  await server.close();
}
