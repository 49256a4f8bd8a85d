// The Galerkin engine on one thread: the product's prices, and then the papers' experiments in the papers' own set-up.
// Errors of prices are shares of notional. Run it alone with `node bench/galerkin.mjs` after `npm run build:library`.
import { tsImport } from "tsx/esm/api";
import { greeks, price } from "../lib/index.js";
import { milliseconds, reference, share, timed } from "./support/timing.mjs";

function hestonBasket(assets) {
  const first = (values) => values.slice(0, assets);
  return {
    ...{ model: "heston", type: "call", spots: first([1, 1, 1]), strike: 1, maturity: 1, rate: 0.03, correlation: 0.5 },
    ...{ v0: first([0.09, 0.04, 0.06]), kappa: 2, theta: first([0.06, 0.05, 0.07]) },
    ...{ xi: first([0.5, 0.3, 0.6]), rho: first([-0.5, -0.7, -0.6]) },
  };
}

function lognormalBasket(assets) {
  const vols = Array.from({ length: assets }, (_, i) => 0.2 + 0.03 * i);
  const trade = { type: "put", spots: vols.map(() => 1), vols, correlation: 0.5, strike: 1, maturity: 1, rate: 0.05 };
  return { trade, price: price({ ...trade, method: "quadrature", tolerance: 1e-6 }).price };
}

function row(name, { trade, price: truth }, terms) {
  const { result, ms } = timed(() => price({ ...trade, method: "galerkin", ...terms }));
  const { points, iterations } = result.steps.at(-1);
  const miss = truth === undefined ? "" : share(Math.abs(result.price - truth), result.notional);
  return {
    trade: name,
    ...terms,
    ms: milliseconds(ms),
    error: share(result.error, result.notional),
    miss,
    unknowns: points,
    iterations,
  };
}

const known = (id, terms) => row(id, reference(id), terms);
console.table([
  known("kou-one", { tolerance: 1e-6 }),
  known("kou-two", { tolerance: 1e-4 }),
  known("kou-three", { tolerance: 1e-4 }),
  row("Heston basket of 2", { trade: hestonBasket(2) }, { tolerance: 1e-4 }),
  row("Heston basket of 3", { trade: hestonBasket(3) }, { tolerance: 1e-3 }),
  ...[2, 4, 8].map((assets) => row(`Black–Scholes basket of ${assets}`, lognormalBasket(assets), { tolerance: 1e-4 })),
]);

const heston = {
  trade: { ...hestonBasket(1), maturity: 0.5, rate: 0, v0: 0.2, kappa: 2.5 },
  price: 0.1020522142259005,
};
console.table(
  ["theta", "hpdg"].flatMap((timeScheme) => [2, 4, 6].map((level) => row("heston", heston, { timeScheme, level }))),
);

console.table(
  ["kou-one", "kou-two"].map((id) => {
    const [alone, all] = [price, greeks].map((call) => milliseconds(timed(() => call(reference(id).trade)).ms));
    return { trade: id, "price ms": alone, "Greeks ms": all };
  }),
);

const { printPapers } = await tsImport("./support/galerkin-figures.ts", import.meta.url);
printPapers();
