// Black–Scholes baskets on one thread: prices, Greeks, and growth with the number of assets. Errors are shares of
// notional. Run it alone with `node bench/baskets.mjs` after `npm run build:library`.
import { execFileSync } from "node:child_process";
import { greeks, price } from "../lib/index.js";
import { median, milliseconds, reference, share, timed } from "./support/timing.mjs";

/** An index: falling weights, ten sectors with correlation 0.6 within and 0.35 between, volatilities of 20% to 50%. */
function index(count) {
  const assets = Array.from({ length: count }, (_, i) => i);
  const total = assets.reduce((sum, i) => sum + 1 / (i + 5), 0);
  return {
    type: "put",
    spots: assets.map(() => 1),
    weights: assets.map((i) => 1 / (i + 5) / total),
    vols: assets.map((i) => 0.2 + 0.3 * ((i * 0.618) % 1)),
    correlation: assets.map((i) => assets.map((j) => (i === j ? 1 : i % 10 === j % 10 ? 0.6 : 0.35))),
    strike: 1,
    maturity: 1,
    rate: 0.05,
    tolerance: 1e-5,
  };
}

function describe({ result, ms }) {
  return { ms: milliseconds(ms), error: share(result.error, result.notional), points: result.steps.at(-1).points };
}

function priceRow(id, tolerance, change) {
  const { trade, price: truth } = reference(id);
  const run = timed(() => price({ ...trade, ...change, tolerance }));
  const miss = change ? "" : share(Math.abs(run.result.price - truth), run.result.notional);
  return { trade: change ? `${id}, American` : id, tolerance: tolerance.toExponential(), ...describe(run), miss };
}

/** The two calls take turns, so that a change in the machine's speed does not show in their ratio. */
function greeksRow(id) {
  const { trade } = reference(id);
  const priceTimes = [];
  const both = timed(() => {
    const start = performance.now();
    price(trade);
    priceTimes.push(performance.now() - start);
    greeks(trade);
  });
  const alone = median(priceTimes.slice(-both.calls));
  const all = both.ms - alone;
  return {
    trade: id,
    "price ms": milliseconds(alone),
    "all Greeks ms": milliseconds(all),
    ratio: +(all / alone).toFixed(1),
  };
}

const PILLARS = [1 / 12, 0.25, 0.5, 0.75, 1, 2];

/** The trade on a rising curve of rates and a falling one of yields, against the same with their flat values at maturity. */
function curvesRow(id, tolerance) {
  const { rate, ...trade } = { ...reference(id).trade, tolerance };
  const flat = timed(() => price({ ...trade, rate, dividends: 0.01 }));
  const rateCurve = PILLARS.map((time) => [time, rate + 0.01 * (time - 1)]);
  const dividendCurve = PILLARS.map((time) => [time, 0.01 - 0.003 * (time - 1)]);
  const curved = timed(() => price({ ...trade, rateCurve, dividendCurve }));
  const ratio = +(curved.ms / flat.ms).toFixed(2);
  return { trade: `${id} on curves`, ...describe(curved), "flat ms": milliseconds(flat.ms), ratio };
}

/** A two-year American on one stock with eight escrowed dividends. */
function dividendsRow(type) {
  const cashDividends = Array.from({ length: 8 }, (_, k) => [0.1 + k / 4, 1]);
  const stock = { spots: [100], vols: [0.3], rate: 0.05, cashDividends };
  const run = timed(() => price({ ...stock, type, strike: 100, maturity: 2, exercise: "american", tolerance: 1e-5 }));
  return { trade: `American ${type}, eight dividends`, ...describe(run) };
}

/** In a process of its own, so that the first call finds no factor kept and the peak memory is this size's. */
function sizeRow(assets) {
  const trade = index(assets);
  const start = performance.now();
  price(trade);
  const first = milliseconds(performance.now() - start);
  const peak = Math.round(process.resourceUsage().maxRSS / 1024);
  return { assets, "first call ms": first, ...describe(timed(() => price(trade))), "peak MB": peak };
}

if (process.argv[2]) console.log(JSON.stringify(sizeRow(Number(process.argv[2]))));
else {
  console.table([
    priceRow("dax5", 1e-7),
    priceRow("dax5-american", 1e-5),
    priceRow("two-american", 1e-5),
    priceRow("thirty", 2e-6),
    priceRow("thirty", 1e-4, { exercise: "american" }),
    priceRow("hundred", 1e-4, { exercise: "american" }),
  ]);
  console.table([curvesRow("dax5", 1e-7), curvesRow("dax5-american", 1e-5), ...["put", "call"].map(dividendsRow)]);
  console.table(["dax5", "dax5-american"].map(greeksRow));
  console.table(
    [5, 50, 500].map((assets) => JSON.parse(execFileSync(process.execPath, [import.meta.filename, assets]))),
  );
}
