// Best-of and worst-of options on one thread: the time to a tolerance, by payoff, exercise and number of assets.
// Run it alone with `node bench/rainbow.mjs` after `npm run build:library`.
import { price } from "../lib/index.js";

const each = (count, make) => Array.from({ length: count }, (_, i) => make(i));

function market(assets) {
  const [spots, vols] = [each(assets, (i) => 97 + 3 * (i % 4)), each(assets, (i) => 0.2 + 0.03 * (i % 5))];
  return { type: "put", payoff: "worst", spots, vols, correlation: 0.5, strike: 100, maturity: 1, rate: 0.05 };
}

/** Three sectors, which no single factor explains. */
const sectors = (assets) => each(assets, (i) => each(assets, (j) => (i === j ? 1 : i % 3 === j % 3 ? 0.7 : 0.4)));

/** Andersen and Broadie (2004), Table 2. */
const maxCall = (assets) => ({
  type: "call",
  payoff: "best",
  spots: each(assets, () => 100),
  vols: 0.2,
  correlation: 0,
  dividends: 0.1,
  strike: 100,
  maturity: 3,
  rate: 0.05,
  exercise: "bermudan",
  exerciseTimes: each(9, (k) => (k + 1) / 3),
});

const EARLY = [
  [2, 1e-5],
  [3, 1e-4],
  [4, 1e-4],
  [5, 1e-3],
];

const CASES = [
  ...[2, 3, 5, 20].map((d) => ["European put on the worst", market(d), 1e-9]),
  ["the same, three sectors", { ...market(8), correlation: sectors(8) }, 1e-5],
  ["the same, three sectors", { ...market(10), correlation: sectors(10) }, 1e-4],
  ["the same, three sectors", { ...market(20), correlation: sectors(20) }, 1e-4],
  ...EARLY.map(([d, tolerance]) => ["Bermudan call on the best", maxCall(d), tolerance]),
  ...EARLY.map(([d, tolerance]) => ["American put on the worst", { ...market(d), exercise: "american" }, tolerance]),
  ...EARLY.map(([d, tolerance]) => [
    "American put on the best",
    { ...market(d), payoff: "best", strike: 115, exercise: "american" },
    tolerance,
  ]),
];

for (const [name, trade, tolerance] of CASES) {
  const start = performance.now();
  const { price: value, error, converged } = price({ ...trade, tolerance });
  const ms = performance.now() - start;
  const figures = `${value.toFixed(6)} ± ${error.toExponential(1)}${converged ? "" : ", not converged"}`;
  console.log(
    `${name}, ${trade.spots.length} assets, to ${tolerance.toExponential(0)}: ${figures}, ${ms.toFixed(0)} ms`,
  );
}
