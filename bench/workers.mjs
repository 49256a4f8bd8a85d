// One hard price on one worker and on two. Run it alone with `node bench/workers.mjs` after `npm run build:library`.
import { createPool } from "../lib/index.js";
import { median, milliseconds, reference } from "./support/timing.mjs";

const RUNS = 5;
const HARD = {
  "dax5-american, level 10": { ...reference("dax5-american").trade, level: 10 },
  "thirty to 3e-8": { ...reference("thirty").trade, tolerance: 3e-8 },
};

/** The pools take turns, so that a change in the machine's speed does not show in their ratio. */
async function race(trade) {
  const pools = [1, 2].map((workers) => createPool({ workers }));
  const runs = pools.map(() => []);
  // Each run has a strike of its own, so no cache answers it. The first only warms the workers.
  for (let run = 0; run <= RUNS; run++) {
    for (const [k, pool] of pools.entries()) {
      const start = performance.now();
      const { price } = await pool.price({ ...trade, strike: trade.strike * (1 + run * 1e-9) });
      runs[k].push({ price, ms: performance.now() - start });
    }
  }
  await Promise.all(pools.map((pool) => pool.close()));
  return runs.map((own) => ({
    prices: own.map(({ price }) => price).join(),
    ms: median(own.slice(1).map(({ ms }) => ms)),
  }));
}

const rows = [];
for (const [name, trade] of Object.entries(HARD)) {
  const [one, two] = await race(trade);
  const times = { "one worker ms": milliseconds(one.ms), "two ms": milliseconds(two.ms) };
  rows.push({ trade: name, ...times, ratio: +(one.ms / two.ms).toFixed(2), "same bits": one.prices === two.prices });
}
console.table(rows);
