import { expect, it } from "vitest";
import { lastCalls, onCall, recordCall } from "../../functions/log.js";

const call = (n) => ({ id: "SGPUT", args: [n] });

it("keeps the overlapping calls of one formula, and forgets them at the next calculation", () => {
  const records = [recordCall("S!A1", call(1)), recordCall("S!A1", call(2))];
  for (const record of records) record.end();
  expect(lastCalls("S!A1")).toEqual([call(1), call(2)]);
  recordCall("S!A1", call(3));
  expect(lastCalls("S!A1")).toEqual([call(3)]);
});

it("keeps a replacement when the cancellation comes after it", () => {
  const stale = recordCall("S!A2", call(1));
  recordCall("S!A2", call(2));
  stale.cancel();
  expect(lastCalls("S!A2")).toEqual([call(2)]);
});

it("finds an address however it is quoted", () => {
  recordCall("Q4's $ book!B2", call(1));
  expect(lastCalls("'q4''s $ book'!$B$2")).toEqual([call(1)]);
  expect(lastCalls("Other!B2")).toEqual([]);
});

it("tells a listener until it unsubscribes", async () => {
  const heard = [];
  const stop = onCall((address) => heard.push(address));
  recordCall("S!A3", call(1));
  await Promise.resolve();
  recordCall("S!A4", call(1));
  stop();
  await Promise.resolve();
  expect(heard).toEqual(["S!A3"]);
});

it("forgets the oldest cells rather than grow", () => {
  const large = { id: "SGPUT", args: [Array(250_000).fill(1)] };
  for (let row = 1; row <= 10; row++) recordCall(`S!C${row}`, large);
  expect(lastCalls("S!C1")).toEqual([]);
  expect(lastCalls("S!C10")).toHaveLength(1);
});
