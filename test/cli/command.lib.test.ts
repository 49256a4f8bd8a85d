// The built command, as a process.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { fourier } from "../support/factor-oracles.js";
import { fixture, FIXTURES } from "../support/histories.js";
import { closedForm, ONE } from "../support/risk.js";
import { surfaceOf } from "../support/smiles.js";

const CLI = fileURLToPath(new URL("../../lib/cli.js", import.meta.url));

function launch(args, input = "") {
  const child = spawn(process.execPath, [CLI, ...args]);
  child.stdin.on("error", () => {}).end(input);
  return { child, status: once(child, "close").then(([code]) => code), stderr: text(child.stderr) };
}

async function run(args, input) {
  const { child, status, stderr } = launch(args, input);
  return { stdout: await text(child.stdout), stderr: await stderr, status: await status };
}

const table = (csv) => Papa.parse(csv, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
const close = (value) => expect.closeTo(value, 6);
const HEADER = "id,type,spots,strike,maturity,rate,vols,exercise,tolerance\n";
const book = (count, exercise = () => "") =>
  HEADER + Array.from({ length: count }, (_, i) => `${i},put,100,${80 + i / 100},1,5%,20%,${exercise(i)}\n`).join("");

describe.concurrent("sgpricer price", () => {
  it("keeps the order of a book whose first trade is the slowest", async () => {
    const { stdout, ...rest } = await run(
      ["price", "-"],
      book(1500, (i) => (i === 0 ? "american" : "")),
    );
    expect(rest).toEqual({ status: 0, stderr: "" });
    const rows = table(stdout);
    expect(rows.map(({ id }) => id)).toEqual(Array.from({ length: 1500 }, (_, i) => i));
    for (const { id, price } of rows.slice(1))
      expect(price).toEqual(close(closedForm({ ...ONE, strike: 80 + id / 100 }).price));
  });

  it("prices the good rows of a UTF-16 book, names the others, and writes no formula", async () => {
    const rows = "=é,put,100,100,1,5%,20%\n\nb,put,100,100,1,5%,20\nc,put,100,100,1,5%,20%,,1e-30\n";
    const { stdout, stderr, status } = await run(
      ["price", "-", "--greeks"],
      Buffer.from(`\ufeff${HEADER}${rows}`, "utf16le"),
    );
    const { price, delta, rho } = closedForm(ONE);
    expect(table(stdout)).toMatchObject([
      { id: "'=é", price: close(price), "delta[1]": close(delta), rho: close(rho), units: "plain", message: null },
      { id: "b", price: null, message: expect.stringMatching(/^vols: /) },
      { id: "c", price: null, "delta[1]": null, message: expect.stringMatching(/^tolerance: not met/) },
    ]);
    expect(stderr).toMatch(/^row 4 \(id "b"\): vols: .*\nrow 5 \(id "c"\): tolerance: .*\n2 of 3 trades failed\.\n$/);
    expect(status).toBe(1);
  });

  it("answers one JSON trade with an object, and a list with a list", async () => {
    const list = [{ id: 0, ...ONE }, 5, { ...ONE, vols: -1 }, { ...ONE, tolerance: 1e-30 }];
    const [one, many] = await Promise.all(
      [ONE, list].map((json) => run(["price", "--json", "-"], JSON.stringify(json))),
    );
    const price = close(closedForm(ONE).price);
    expect(JSON.parse(one.stdout)).toMatchObject({ price, converged: true });
    expect(JSON.parse(many.stdout)).toMatchObject([
      { id: 0, price },
      { row: 2, term: "trade" },
      { row: 3, term: "vols", message: expect.stringMatching(/^vols: /) },
      { row: 4, price, converged: false },
    ]);
    expect([one.status, many.status]).toEqual([0, 1]);
  });

  it("ends quietly when its reader leaves", async () => {
    const { child, status, stderr } = launch(["price", "-"], book(50_000));
    await once(child.stdout, "data");
    child.stdout.destroy();
    expect([await status, await stderr]).toEqual([141, ""]);
  });

  it("stops at Ctrl+C, with whole lines printed", async () => {
    const { child, status, stderr } = launch(
      ["price", "-"],
      book(50_000, () => "american"),
    );
    await once(child.stdout, "readable");
    child.kill("SIGINT");
    const printed = await text(child.stdout);
    expect(await stderr).toBe(`Stopped after ${table(printed).length.toLocaleString("en-US")} of 50,000 trades.\n`);
    expect([printed.at(-1), await status]).toEqual(["\n", 130]);
  });
});

describe.concurrent("sgpricer", () => {
  it("cov prints a labelled covariance", async () => {
    // Log returns of 0.1 and −0.1 have a sample variance of 0.02.
    const history = `Date,@A\n2024-01-01,1\n2024-01-02,${Math.exp(0.1)}\n2024-01-03,n/a\n2024-01-04,1\n`;
    const { stdout, stderr } = await run(["cov", "-", "--periods-per-year", "2"], history);
    expect(Papa.parse(stdout.trim(), { dynamicTyping: true }).data).toEqual([
      [null, "'@A"],
      ["'@A", close(0.04)],
    ]);
    expect(stderr).toMatch(/^Used 3 rows.*\nSkipped row 4/);
  });

  it("joins histories, picks their columns, and says what it took", async () => {
    const path = (name) => fileURLToPath(new URL(name, FIXTURES));
    const args = ["cov", path("ohlcv-yahoo.csv"), "-", "--json", "--columns", "ohlcv-yahoo, AAA", "--splits", "adjust"];
    const { stdout, stderr } = await run(args, fixture("split-2-for-1.csv"));
    expect(JSON.parse(stdout)).toMatchObject({ names: ["ohlcv-yahoo", "AAA"], vols: Array(2).fill(close(0.24877582)) });
    expect(stderr).toMatch(/Took Adj Close for ohlcv-yahoo, AAA\..*Adjusted for a 2-for-1 split/s);
  });

  it("prints its help and its version", async () => {
    const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
    expect(await run(["--version"])).toEqual({ stdout: `${version}\n`, stderr: "", status: 0 });
    expect(await run(["--help"])).toMatchObject({ stdout: expect.stringMatching(/price.*cov.*serve/s), status: 0 });
  });

  it.each([
    [[], /^Usage: /],
    [["price", "-", "--greek"], /Did you mean --greeks/],
    [["price", "no-such-book.csv"], /cannot read "no-such-book.csv": no such file/],
    [["price", "-", "--workers", "0"], /workers: the value is 0/],
  ])("refuses %j", async (args, message) => {
    expect(await run(args)).toEqual({ stdout: "", stderr: expect.stringMatching(message), status: 2 });
  });
});

// prettier-ignore
describe.concurrent("sgpricer risk", () => {
  const [BOOK, MARKET, SCENARIOS] = ["book", "market", "scenarios"].map((name) => fileURLToPath(new URL(`../fixtures/books/${name}.csv`, import.meta.url)));
  const TRADES = [
    [-200, { type: "put", spots: 100, vols: 0.3, strike: 95, maturity: 1 }],
    [30, { type: "call", spots: 2850, vols: 0.25, dividends: 0.025, strike: 2900.5, maturity: 0.5 }],
    [15, { type: "call", spots: 412.5, vols: 0.18, strike: 400, maturity: 0.75 }],
  ];
  const held = (k, move = 0, vol = 0, greek = "price") => {
    const [position, terms] = TRADES[k];
    return position * closedForm({ ...terms, rate: 0.03, spots: terms.spots * (1 + move), vols: terms.vols + vol })[greek];
  };
  const value = (moves = [0, 0, 0], vol = 0) => moves.reduce((sum, move, k) => sum + held(k, move, vol), 0);

  it("nets a book on a market file, to the same bits on any number of workers", async () => {
    const [one, three] = await Promise.all(["1", "3"].map((workers) => run(["risk", BOOK, "--market", MARKET, "--workers", workers])));
    expect(three).toEqual({ ...one, status: 0, stderr: "" });
    expect(table(one.stdout)).toMatchObject([
      { asset: "total", value: close(value()) },
      ...[["ACME", 0], ["BRK.B", 2], [7203, 1]].map(([asset, k]) => ({ asset, delta: close(held(k, 0, 0, "delta")) })),
    ]);
  });

  it("stresses it", async () => {
    const { stdout } = await run(["risk", BOOK, "--market", MARKET, "--scenarios", SCENARIOS]);
    expect(table(stdout)).toMatchObject([
      { scenario: "Crash", profit: close(value([-0.2, -0.2, -0.2], 0.1) - value()) },
      { scenario: "Yen", profit: close(value([0, 0.08, 0]) - value()) },
      { scenario: "Calm", profit: close(value([0.01, 0, 0.01], -0.025) - value()) },
    ]);
  });

  it("gives a scenario's label back as it was typed", async () => {
    const { stdout } = await run(["risk", BOOK, "--market", MARKET, "--scenarios", "-"], "scenario,spotShift\n10%,0.1\n");
    expect(table(stdout)).toMatchObject([{ scenario: "10%", profit: close(value([0.1, 0.1, 0.1]) - value()) }]);
  });

  it("prints no total beside a failed trade", async () => {
    const trades = [{ id: "X", ticker: "ACNE", type: "put", strike: 95, maturity: 1 }];
    expect(await run(["risk", "-", "--market", MARKET], JSON.stringify(trades))).toEqual({
      status: 1, stdout: "", stderr: expect.stringMatching(/^row 1 \(id "X"\): assets: .*nearest is "ACME".\nThere is no total/),
    });
  });

  it("shares a JSON market with sgpricer price", async () => {
    const market = { names: ["7203", "ACME", "BRK.B"], spots: [2850, 100, 412.5], vols: [0.25, 0.3, 0.18], dividends: [0.025, 0, 0], rate: 0.03 };
    const { stdout } = await run(["price", BOOK, "--market", "-"], JSON.stringify(market));
    expect(table(stdout).map((row) => row.value)).toEqual([0, 1, 2].map((k) => close(held(k))));
  });
});

describe.concurrent("sgpricer calibrate", () => {
  const market = { spots: [100], rate: 0.03 };
  const heston = { model: "heston", v0: 0.05, kappa: 2, theta: 0.07, xi: 0.6, rho: -0.6 };
  const volSurface = surfaceOf({ ...market, ...heston }, fourier, [0.25, 1], [80, 90, 100, 110]);

  it("prints the term sheet that fits a CSV market", async () => {
    const rows = volSurface.map((row, i) => `${i ? "" : "volSurface"},${row}\n`).join("");
    const { stdout, ...rest } = await run(["calibrate", "-", "--model", "Heston"], `spot,100\nrate,3%\n${rows}`);
    expect(rest).toEqual({ status: 0, stderr: "" });
    const [[title], ...terms] = Papa.parse(stdout, { dynamicTyping: true, skipEmptyLines: true }).data;
    expect(title).toMatch(/^heston fitted to 8 quotes: misfit/);
    expect(Object.fromEntries(terms)).toMatchObject({ model: "heston", v0: close(0.05), rho: expect.closeTo(-0.6, 4) });
  });

  it("prints JSON, and asks for a model where the file has none", async () => {
    const fit = (terms) => run(["calibrate", "-", "--json"], JSON.stringify({ ...market, volSurface, ...terms }));
    const [fitted, refused] = await Promise.all([fit({ model: "heston" }), fit()]);
    expect(JSON.parse(fitted.stdout)).toMatchObject({ terms: { ...market, v0: close(0.05) }, rmse: close(0) });
    expect(refused).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(/model: is missing, but must be/) });
  });
});
