// Asians and digitals on one thread, at the default accuracy: the time to a price, and to a price with its Greeks.
// Run it alone with `node bench/averages.mjs` after `npm run build:library`.
import { greeks, price } from "../lib/index.js";

const each = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** Three sectors, which no single factor explains. */
function market(assets) {
  const [spots, vols] = [each(assets, (i) => 97 + 3 * (i % 4)), each(assets, (i) => 0.2 + 0.03 * (i % 5))];
  const correlation = each(assets, (i) => each(assets, (j) => (i === j ? 1 : i % 3 === j % 3 ? 0.7 : 0.4)));
  return { type: "call", spots, vols, correlation, strike: 100, maturity: 1, rate: 0.04 };
}

const CASES = [
  ["Asian, monthly", { ...market(1), averageTimes: "monthly" }],
  ["Asian, daily", { ...market(1), averageTimes: "daily" }],
  ["Asian, weekly", { ...market(5), averageTimes: "weekly" }],
  ["Asian, monthly", { ...market(20), averageTimes: "monthly" }],
  ["Asian spread, monthly", { ...market(2), weights: [1, -1], strike: 0, averageTimes: "monthly" }],
  ...[3, 20].map((d) => ["digital basket", { ...market(d), payout: 1 }]),
  ...[3, 20].map((d) => ["digital on the worst", { ...market(d), payoff: "worst", strike: 70, payout: 1 }]),
];

function timed(work) {
  const start = performance.now();
  return { ...work(), ms: (performance.now() - start).toFixed(0) };
}

for (const [name, trade] of CASES) {
  price(trade);
  const [priced, risked] = [price, greeks].map((work) => timed(() => work(trade)));
  const figures = `${priced.price.toFixed(6)} ± ${priced.error.toExponential(1)}${priced.converged ? "" : ", not converged"}`;
  console.log(`${name}, on ${trade.spots.length}: ${figures}, ${priced.ms} ms, with Greeks ${risked.ms} ms`);
}
