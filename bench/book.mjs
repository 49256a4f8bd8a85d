// How long `sgpricer price` takes over a CSV book of distinct five-asset Europeans, from start to exit, and the most
// memory that it holds. Run it alone with `node bench/book.mjs [trades…]` after `npm run build`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";

const CLI = resolve(import.meta.dirname, "../lib/cli.js");
/** Loaded ahead of the command, to print its peak memory in kilobytes, threads included. */
const REPORT_MEMORY = `data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))`;
const ASSETS = [1, 2, 3, 4, 5];

function* bookLines(trades) {
  // Park and Miller's generator, so that every run prices the same book.
  let seed = 1;
  const between = (low, high) => (low + ((high - low) * (seed = (seed * 16807) % 2147483647)) / 2147483647).toFixed(4);
  const lists = ["spots", "vols"].flatMap((name) => ASSETS.map((i) => `${name}[${i}]`));
  yield `id,type,strike,maturity,rate,correlation,${lists}\n`;
  for (let i = 0; i < trades; i++) {
    const contract = [`T${i + 1}`, i % 2 ? "put" : "call", between(80, 120), between(0.25, 2), 0.03, between(0.2, 0.8)];
    yield `${contract},${ASSETS.map(() => between(80, 120))},${ASSETS.map(() => between(0.15, 0.45))}\n`;
  }
}

/** Resolves to `{ trades, ms, peakMegabytes }`. */
async function benchBook(trades) {
  const folder = await mkdtemp(join(tmpdir(), "sgpricer-book-"));
  try {
    const file = join(folder, "book.csv");
    await writeFile(file, [...bookLines(trades)].join(""));
    const start = performance.now();
    const child = spawn(process.execPath, ["--import", REPORT_MEMORY, CLI, "price", file]);
    const [closed, messages] = [once(child, "close"), text(child.stderr)];
    let priced = 0;
    for await (const line of createInterface({ input: child.stdout })) if (/^T\d+,\d/.test(line)) priced++;
    const [status] = await closed;
    const ms = performance.now() - start;
    if (status !== 0 || priced !== trades) throw new Error(`${priced} of ${trades} were priced: ${await messages}`);
    return { trades, ms, peakMegabytes: Number(await messages) / 1024 };
  } finally {
    await rm(folder, { recursive: true });
  }
}

for (const size of process.argv.length > 2 ? process.argv.slice(2) : [10_000, 100_000]) {
  const { trades, ms, peakMegabytes } = await benchBook(Number(size));
  const each = `${(ms / trades).toFixed(2)} ms a trade`;
  console.log(`${trades} trades: ${(ms / 1000).toFixed(1)} s, ${each}; peak memory ${peakMegabytes.toFixed(0)} MB`);
}
