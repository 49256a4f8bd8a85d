// The built library against the record of each release.
import * as library from "sgpricer";
import { describe, expect, it } from "vitest";
import { SHARE, valueBreaks } from "./compare.js";
import { packageSurface, releases } from "./surfaces.js";
import { synonyms } from "./term-trials.js";
import { compile } from "./types.js";

const { createPool, greeks, price } = library;
const all = (names) => expect.arrayContaining(names);
const TRADES = await releases("trades");

describe.each(await releases("library"))("the package of %s", (version, was) => {
  it("keeps its name, command, entries and scripts", async () => {
    const { name, bin, exports, scripts } = was.package;
    expect(await packageSurface()).toMatchObject({ name, bin: all(bin), exports: all(exports), scripts: all(scripts) });
  });

  it("keeps its exports and its pool's methods, in Node and for browsers", async () => {
    expect(Object.keys(library)).toEqual(all(was.values));
    expect(Object.keys(await import("../../lib/browser.js"))).toEqual(all(was.values));
    const pool = createPool();
    for (const method of was.pool) expect(pool[method], method).toBeTypeOf("function");
    await pool.close();
  });

  it("keeps its types, so that a program and its trades still compile", () => {
    const trades = new Map(TRADES).get(version).prices.map(({ trade }) => trade);
    const { faults, members } = compile(
      [...was.program, `const trades: Trade[] = ${JSON.stringify(trades)};`].join("\n"),
    );
    expect(faults).toEqual([]);
    for (const [name, listed] of Object.entries(was.members)) expect(members[name], name).toEqual(all(listed));
  });
});

describe.each(await releases("terms"))("the terms of %s", (_, { terms, largest }) => {
  it.each(terms)("$name keeps its aliases, choices, default, shapes and range", (term) => {
    const outcome = (trade) => ({ ...(term.name === "units" ? greeks : price)(trade), steps: [], warnings: [] });
    const declared = new Map();
    for (const [trade, other] of synonyms(term)) {
      if (!declared.has(trade)) declared.set(trade, outcome(trade));
      expect(outcome(other), JSON.stringify(other)).toEqual(declared.get(trade));
    }
    const { shapes = [], ends = [] } = term;
    for (const trade of [...shapes.map((value) => ({ ...term.host, [term.name]: value })), ...ends]) {
      expect(price(trade).price, JSON.stringify(trade)).toSatisfy(Number.isFinite);
    }
  });

  it.each(largest)("product %# still takes $assets assets", ({ assets, trade }) => {
    expect(price({ ...trade, spots: new Array(assets).fill(trade.strike - 10) }).price).toBeCloseTo(10, 9);
  });
});

describe.each(TRADES)("the trades of %s", (_, stored) => {
  function hold(solve, { name, trade, result, step }) {
    const found = solve(trade);
    expect(valueBreaks(name, result, found, SHARE.greek)).toEqual([]);
    if (trade.level || (trade.method ?? "auto") !== "auto") expect(found.method).toBe(result.method);
    if (found.method === result.method) expect(Object.keys(found.steps[0])).toEqual(all(step));
    if (!trade.level) expect(found.error).toBeLessThanOrEqual((trade.tolerance ?? 1e-4) * result.notional);
  }

  it.each(stored.prices)("$name keeps its price", (entry) => hold(price, entry));
  it.each(stored.greeks)("$name keeps its Greeks", (entry) => hold(greeks, entry));
});
