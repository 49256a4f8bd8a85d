// The risk functions know a model only through the table of terms and the `parameters` of its results.
import { expect, it, vi } from "vitest";
import { bookOfCall } from "../../functions/book-calls.js";
import { greeksOfCall, impliedOfCall, ladderOfCall, riskOfCall } from "../../functions/risk-calls.js";
import { openBook } from "../../src/cli/book-file.js";
import { csvFormat } from "../../src/cli/formats.js";
import { items } from "../support/risk.js";

vi.mock("../../src/terms/terms.js", async (original) => {
  const table = await original();
  const added = { aliases: [], group: "market", models: ["trial"], range: { min: 0, max: 50 } };
  const withModel = (term) =>
    term.name === "model" ? { ...term, choices: [...term.choices, { value: "trial" }] } : term;
  const terms = [
    { ...added, name: "speed", shape: "perAsset" },
    { ...added, name: "pair", shape: "list", maxLength: 2 },
    { ...added, name: "spare", shape: "number" },
  ];
  return { ...table, TERMS: [...table.TERMS.map(withModel), ...terms] };
});

const GREEKS = {
  delta: [0],
  gamma: [[0]],
  vega: [0],
  cega: [[0]],
  theta: 0,
  rho: 0,
  ...{ cashDelta: [1], cashGamma: [2], dividendRho: [3], rhoByTime: [], vegaByTime: [] },
  parameters: { speed: [7], pair: [8, 9] },
};
const price = async ({ speed = -1 }) => ({
  price: Math.cbrt(speed),
  error: 0,
  converged: true,
  notional: 1,
  warnings: [],
});
const pool = {
  price,
  greeks: async (trade) => ({ ...(await price(trade)), ...GREEKS }),
  run: async () => ({ affordable: true }),
};
const TERMS = items({ model: "trial", spots: 1, speed: 8 });

it("serves each parameter as a measure, a label and a column", async () => {
  expect(await riskOfCall(["d/dSpeed", TERMS], { pool })).toEqual([[7]]);
  expect(await riskOfCall(["d/dpair[2]", TERMS], { pool })).toEqual([[9]]);
  await expect(riskOfCall(["d/dspare", TERMS], { pool })).rejects.toThrow("It has d/dspeed, d/dpair.");
  expect((await greeksOfCall([TERMS], { pool })).slice(5)).toEqual([
    ["d/dpair[1]", 8, ...Array(6).fill("")],
    ["d/dpair[2]", 9, ...Array(6).fill("")],
    ["asset", "delta", "gamma", "vega", "d/dspeed", "cashDelta", "cashGamma", "dividendRho"],
    ["Asset 1", 0, 0, 0, 7, 1, 2, 3],
  ]);
  const { columns, rows } = await ladderOfCall(["speed", 1, TERMS], { pool });
  expect(columns.slice(-6, -3).map(({ label }) => label)).toEqual(["d/dspeed", "d/dpair[1]", "d/dpair[2]"]);
  expect(rows[0].slice(-6, -3)).toEqual([7, 8, 9]);
  expect(csvFormat(openBook("-", "spots,speed,pair[1]\n1,1,1"), true).head).toContain(
    "d/dspeed[1],d/dpair[1],d/dpair[2]",
  );
});

it("implies a model's term", async () => {
  expect(await impliedOfCall(["speed", 3, TERMS], { pool })).toBeCloseTo(27, 8);
});

it("takes a blank for 0 only in the rows of the model that reads it", async () => {
  // prettier-ignore
  const table = [["model", "spots", "speed"], ["trial", 1, 0], [0, 1, 0]];
  expect((await bookOfCall([table, []], { pool })).map(([cell]) => cell)).toEqual(["price", 0, -1]);
});
