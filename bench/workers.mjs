// One hard price on one worker and on two. Run it alone with `node bench/workers.mjs` after `npm run build:library`.
import { createPool } from "../lib/index.js";
import { median, milliseconds, reference } from "./support/timing.mjs";

const RUNS = 5;
const HARD = {
  "dax5-american, level 10": { ...reference("dax5-american").trade, level: 10 },
  "thirty to 3e-8": { ...reference("thirty").trade, tolerance: 3e-8 },
};

/** Each run has a strike of its own, so the pool's cache answers none of them. The first only warms the workers. */
async function timeOn(workers, trade) {
  const pool = createPool({ workers });
  const runs = [];
  for (let run = 0; run <= RUNS; run++) {
    const start = performance.now();
    const { price } = await pool.price({ ...trade, strike: trade.strike * (1 + run * 1e-9) });
    runs.push({ price, ms: performance.now() - start });
  }
  await pool.close();
  const times = runs.slice(1).map((run) => run.ms);
  return { prices: runs.map((run) => run.price).join(), ms: median(times) };
}

const rows = [];
for (const [name, trade] of Object.entries(HARD)) {
  const [one, two] = [await timeOn(1, trade), await timeOn(2, trade)];
  const times = { "one worker ms": milliseconds(one.ms), "two ms": milliseconds(two.ms) };
  rows.push({ trade: name, ...times, ratio: +(one.ms / two.ms).toFixed(2), "same bits": one.prices === two.prices });
}
console.table(rows);
