// How long the workbench takes to fill a sheet of distinct five-asset Europeans, and the longest that its main
// thread is blocked meanwhile. Run it alone with `node bench/sheet.mjs [cells]` after `npm run build`.
import { onWorkbench } from "./support/workbench.mjs";

/** Runs in the page. The clock covers entering the formulas, and stops when every cell shows a number. */
async function fill({ cells, pasted }) {
  const sheet = globalThis.univerAPI.getActiveWorkbook().getActiveSheet();
  sheet.setRowCount(Math.max(cells, sheet.getMaxRows()));
  const formula = (row) =>
    `=SGPUT($B$8:$F$8, $B$9:$F$9, H${row}, $B$17, $B$18, $B$10:$F$10, "correlation", $B$11:$F$15)`;
  // Filling down leaves one formula that the cells share. Pasting text leaves Univer each one to parse.
  const entry = (i) => (pasted ? { f: formula(i + 1) } : { si: "filled", ...(i === 0 && { f: formula(1) }) });
  const rows = Array.from({ length: cells }, (_, i) => [{ v: 0.8001 + (0.4 * i) / cells }, entry(i)]);
  const prices = sheet.getRange(0, 8, cells, 1);
  const pause = (ms) => new Promise((done) => setTimeout(done, ms));
  await pause(200);

  // The longest gap between two ticks of a fast timer is the longest that the page could not answer.
  const start = performance.now();
  let [lastTick, longestBlockMs] = [start, 0];
  const tick = () => {
    longestBlockMs = Math.max(longestBlockMs, performance.now() - lastTick);
    lastTick = performance.now();
  };
  const ticking = setInterval(tick, 4);
  sheet.getRange(0, 7, cells, 2).setValues(rows);
  const isPriced = (row) => typeof sheet.getSheet().getCellRaw(row, 8)?.v === "number";
  while (!rows.every((_, row) => isPriced(row))) {
    if (performance.now() - start > 60_000) throw new Error("The sheet did not fill within a minute.");
    await pause(20);
  }
  const ms = performance.now() - start;
  tick();
  clearInterval(ticking);
  return { ms, longestBlockMs, distinct: new Set(prices.getRawValues().flat()).size };
}

/** Resolves to `{ cells, ms, longestBlockMs }`, on a page that has priced its example and nothing else. */
async function benchSheet({ cells, pasted }) {
  return onWorkbench(async (page) => {
    const { distinct, ...times } = await page.evaluate(fill, { cells, pasted });
    if (distinct !== cells) throw new Error(`Only ${distinct} of ${cells} prices are distinct.`);
    return { cells, ...times };
  });
}

for (const pasted of [false, true]) {
  const { cells, ms, longestBlockMs } = await benchSheet({ cells: Number(process.argv[2] ?? 1000), pasted });
  const how = pasted ? "pasted as text" : "filled down";
  console.log(`${cells} cells ${how}: ${ms.toFixed(0)} ms; longest main-thread block ${longestBlockMs.toFixed(0)} ms`);
}
