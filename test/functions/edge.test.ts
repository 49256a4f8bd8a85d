import { beforeAll, expect, it, vi } from "vitest";
import { serve } from "../../functions/edge.js";
import { PricingError } from "../../src/trade/errors.js";

class CellError {
  constructor(code, message) {
    Object.assign(this, { code, message });
  }
}

beforeAll(() => {
  vi.stubGlobal("CustomFunctions", { Error: CellError, ErrorCode: { invalidValue: "#VALUE!", notAvailable: "#N/A" } });
});

const failure = (work) => serve("F", [{}], work).catch((error) => error);

it("finds the invocation after however many arguments were sent", async () => {
  const invocation = {};
  expect(await serve("F", [1, null, invocation, undefined], async (args) => args.length)).toBe(2);
  expect(invocation.onCanceled).toBeTypeOf("function");
});

it.each([NaN, [[1, Infinity]]].map((result) => [result]))("does not let %j out", async (result) => {
  expect(await failure(async () => result)).toEqual({ code: "#N/A", message: expect.stringMatching(/finite/) });
});

it("refuses a table too large for Excel", async () => {
  const error = await failure(async () => Array(500).fill(Array(500).fill(1)));
  expect(error).toEqual({ code: "#VALUE!", message: expect.stringMatching(/500 × 500 cells/) });
});

it("gives every failure a message that Excel shows", async () => {
  const unexpected = await failure(() => Promise.reject(new Error("a worker died")));
  expect(unexpected).toEqual(new CellError("#N/A", "The calculation failed: a worker died"));
  const long = await failure(() => Promise.reject(new PricingError("spots", "x".repeat(999))));
  expect(long).toEqual(new CellError("#VALUE!", `spots: ${"x".repeat(247)}…`));
});
