import { expect, it } from "vitest";
import { gridOfCall, greeksOfCall, ladderOfCall, riskOfCall } from "../../functions/risk-calls.js";
import { openBook } from "../../src/cli/book-file.js";
import { csvFormat, jsonFormat } from "../../src/cli/formats.js";
import { priceBook } from "../../src/risk/book.js";
import { collect } from "../../src/risk/concurrency.js";
import { here, items, ONE } from "../support/risk.js";

/** The Greeks of a strike of 112 have changed by 12% from a coarser grid, and so on. */
const greeks = async (trade) => ({ ...(await here.pool.greeks(trade)), greeksError: (trade.strike - 100) / 100 });
const context = { pool: { ...here.pool, greeks } };
const ROUGH = { ...ONE, strike: 112 };
const MESSAGE = /^tolerance: the Greeks have not settled: they changed by 12% .* may by 5%\. .*add "level", \d+\.$/;
const unsettled = expect.objectContaining({ message: expect.stringMatching(MESSAGE) });

it("keeps Greeks that have not settled out of every cell, but not their price", async () => {
  await expect(greeksOfCall([items(ROUGH)], context)).rejects.toEqual(unsettled);
  await expect(riskOfCall(["delta", items(ROUGH)], context)).rejects.toEqual(unsettled);
  expect(await riskOfCall(["price", items(ROUGH)], context)).toEqual([[expect.any(Number)]]);
  const { rows } = await ladderOfCall(["strike", [[104, 112]], items(ONE)], context);
  expect(rows).toEqual([expect.any(Array), unsettled]);
  const { cells } = await gridOfCall(["vega", "rate", 0.05, "strike", [[104, 112]], items(ONE)], context);
  expect(cells).toEqual([[expect.any(Number), unsettled]]);
});

it("shows those of a fixed level, with their change", async () => {
  const table = await greeksOfCall([items({ ...ROUGH, level: 2 })], context);
  expect(table).toContainEqual(["greeksError", 0.12, ...Array(5).fill("")]);
});

it("treats a file's trades alike, under any name for the level", async () => {
  const book = openBook("-", JSON.stringify([ROUGH, { ...ROUGH, "Grid level": 2 }]));
  const [refused, fixed] = await collect(priceBook(book.rows, "greeks", context));
  const csv = csvFormat(book, true);
  expect(csv.head).toMatch(/,greeksError,units,message,cashDelta/);
  expect(csv.row(refused, 0)).toMatch(/^,+"tolerance: the Greeks have not settled/);
  expect(csv.row(fixed, 1)).toMatch(/,0\.12,plain,(,[^,]+){3}\n$/);
  expect(JSON.parse(jsonFormat(book).row(refused, 1))).toMatchObject({ converged: false, greeksError: 0.12 });
});
