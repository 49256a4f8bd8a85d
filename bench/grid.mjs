// How long SGGRID takes over 21 × 21 shifts of the workbench's five-asset European put, in Chromium, from entering the
// formula to its last cell. Run it alone with `node bench/grid.mjs` after `npm run build`.
import { onWorkbench } from "./support/workbench.mjs";

/** Runs in the page. The terms are those of Reisinger and Wittum (2007), and the grid goes below the example. */
async function fill({ size, strike }) {
  const sheet = globalThis.univerAPI.getActiveWorkbook().getActiveSheet();
  const top = sheet.getLastRow() + 2;
  sheet.setRowCount(Math.max(top + size, sheet.getMaxRows()));
  sheet.setColumnCount(Math.max(size, sheet.getMaxColumns()));
  const shifts = (most) =>
    `{${Array.from({ length: size }, (_, i) => (most * ((2 * i) / (size - 1) - 1)).toFixed(4))}}`;
  const market = `"spots", {1,1,1,1,1}, "vols", {0.518,0.648,0.623,0.57,0.53}, "rate", 0.05, "correlation",
    {1,0,0,0,0;0.79,1,0,0,0;0.82,0.73,1,0,0;0.91,0.8,0.77,1,0;0.84,0.76,0.72,0.9,1}`.replace(/\s+/g, " ");
  const contract = `"type", "put", "weights", {0.381,0.065,0.057,0.27,0.227}, "strike", ${strike}, "maturity", 1`;
  const formula = `=SGGRID("price", "spotShift", ${shifts(0.2)}, "volShift", ${shifts(0.1)}, ${market}, ${contract})`;
  const cell = (row, column) => sheet.getRange(top + row, column).getValue();

  const start = performance.now();
  sheet.getRange(top, 0).setFormula(formula);
  while (typeof cell(size - 1, size - 1) !== "number") {
    if (performance.now() - start > 60_000) throw new Error(`The grid shows ${cell(0, 0)} after a minute.`);
    await new Promise((done) => setTimeout(done, 10));
  }
  const ms = performance.now() - start;
  const distinct = new Set(sheet.getRange(top, 0, size, size).getValues().flat()).size;
  sheet.getRange(top, 0).clear();
  await new Promise((done) => setTimeout(done, 300));
  return { ms, distinct };
}

/** Resolves to `{ size, ms, againMs }`: the page's first grid, and one at another strike once its workers are warm. */
async function benchGrid(size) {
  return onWorkbench(async (page) => {
    const times = [];
    for (const strike of [1, 1.05]) {
      const { ms, distinct } = await page.evaluate(fill, { size, strike });
      if (distinct !== size * size) throw new Error(`Only ${distinct} of ${size * size} prices are distinct.`);
      times.push(ms);
    }
    return { size, ms: times[0], againMs: times[1] };
  });
}

const { size, ms, againMs } = await benchGrid(21);
console.log(`${size} × ${size} grid: ${ms.toFixed(0)} ms; at another strike ${againMs.toFixed(0)} ms`);
