// How long `sgpricer risk` takes over books on one market of 200 names, from start to exit, and the most memory that it
// holds. Run it alone with `node bench/risk.mjs [scale] [book…]` after `npm run build`. The scale multiplies the trades.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { text } from "node:stream/consumers";

const CLI = resolve(import.meta.dirname, "../lib/cli.js");
/** Loaded ahead of the command, to print its peak memory and its processor time, threads included. */
const REPORT = `data:text/javascript,process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))`;

// Park and Miller's generator, so that every run prices the same books.
let seed = 1;
const between = (low, high) => low + ((high - low) * (seed = (seed * 16807) % 2147483647)) / 2147483647;
const round = (x) => Number(x.toFixed(4));
const csv = (rows) => rows.map((row) => `${row}\n`).join("");
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

const ASSETS = times(200, (i) => ({
  ...{ name: `N${i + 1}`, spot: round(between(20, 400)), vol: round(between(0.15, 0.45)) },
  ...{ factor: between(0.4, 0.85), firstDividend: round(between(0.01, 0.25)) },
}));

function market(hasDividends) {
  const row = (name, of) => [name, ...ASSETS.map(of)];
  const dividends = ASSETS.flatMap((payer) =>
    [0, 0.5, 1, 1.5].map((later) =>
      row("", (asset) => (asset === payer ? round(0.01 * asset.spot) : "")).with(0, round(payer.firstDividend + later)),
    ),
  );
  return csv([
    row("ticker", ({ name }) => name),
    row("spots", ({ spot }) => spot),
    row("vols", ({ vol }) => vol),
    ...ASSETS.map((a, i) => row(i ? "" : "correlation", (b) => (a === b ? 1 : round(a.factor * b.factor)))),
    ["rate", 0.04],
    ...(hasDividends ? [["cashDividends"], row("time", ({ name }) => name), ...dividends] : []),
  ]);
}

function pick(count) {
  const picked = new Set();
  while (picked.size < count) picked.add(ASSETS[Math.floor(between(0, ASSETS.length))]);
  return [...picked];
}

function option(i, assets) {
  const mean = assets.reduce((sum, { spot }) => sum + spot, 0) / assets.length;
  const contract = [i % 4 < 2 ? "put" : "call", round(mean * between(0.8, 1.2)), round(between(0.25, 2))];
  return [assets.map(({ name }) => name).join(";"), ...contract, Math.round(between(-100, 100)) || 1];
}

const OPTION = "ticker,type,strike,maturity,position";
const BOOKS = {
  options: {
    title: "net risk of one-asset options, half of them American, with cash dividends",
    trades: 10_000,
    hasDividends: true,
    isScaledUp: true,
    head: `${OPTION},exercise`,
    row: (i) => [...option(i, pick(1)), i % 2 ? "american" : "european"],
  },
  notes: {
    title: "net risk of three-asset Phoenix notes",
    trades: 200,
    head: "ticker,type,maturity,observationTimes,coupon,couponBarrier,autocallBarrier,knockIn,barrierTimes,memory",
    row: (i) => [
      ...[pick(3).map(({ name }) => name).join(";"), "note", 1 + (i % 3), "quarterly"], // prettier-ignore
      ...[round(between(0.015, 0.03)), round(between(0.6, 0.8)), 1, round(between(0.5, 0.7)), "maturity", "yes"],
    ],
  },
  baskets: {
    title: "baskets of three to five names under 250 scenarios that move every name",
    trades: 1000,
    isScaledUp: true,
    head: OPTION,
    row: (i) => option(i, pick(3 + (i % 3))),
    scenarios: () => [
      [...ASSETS.map(({ name }) => `spotShift[${name}]`), "volShift"],
      ...times(250, () => [...ASSETS.map(() => round(between(-0.05, 0.05))), round(between(-0.02, 0.02))]),
    ],
  },
};

async function benchRisk({ head, row, hasDividends, scenarios }, trades) {
  const folder = await mkdtemp(join(tmpdir(), "sgpricer-risk-"));
  const file = async (name, contents) => (await writeFile(join(folder, name), contents), join(folder, name));
  try {
    seed = 2;
    const args = [await file("book.csv", csv([head, ...times(trades, row)]))];
    args.push("--market", await file("market.csv", market(hasDividends)));
    if (scenarios) args.push("--scenarios", await file("scenarios.csv", csv(scenarios())));
    const start = performance.now();
    const child = spawn(process.execPath, [...process.execArgv, "--import", REPORT, CLI, "risk", ...args]);
    const [[status], messages] = await Promise.all([once(child, "close"), text(child.stderr), text(child.stdout)]);
    if (status !== 0) throw new Error(`The book has no total: ${messages.slice(0, 1000)}`);
    const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(messages.trim().split("\n").at(-1));
    return {
      seconds: (performance.now() - start) / 1e3,
      busy: (userCPUTime + systemCPUTime) / 1e6,
      megabytes: maxRSS / 1024,
    };
  } finally {
    await rm(folder, { recursive: true });
  }
}

const [scale = 1, ...named] = process.argv.slice(2);
for (const book of (named.length > 0 ? named : Object.keys(BOOKS)).map((name) => BOOKS[name])) {
  console.log(book.title);
  for (const factor of book.isScaledUp && named.length === 0 ? [1, 10] : [1]) {
    const trades = Math.ceil(book.trades * scale * factor);
    const { seconds, busy, megabytes } = await benchRisk(book, trades);
    const each = `${((1e3 * seconds) / trades).toFixed(2)} ms a trade`;
    console.log(
      `  ${trades} trades: ${seconds.toFixed(1)} s, ${each}; processor ${busy.toFixed(1)} s; peak memory ${megabytes.toFixed(0)} MB`,
    );
  }
}
