import { beforeAll, expect, it, vi } from "vitest";
import { serve } from "../../functions/edge.js";
import { PricingError } from "../../src/errors.js";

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
  const result = serve("F", [1, null, invocation, undefined], async (args) => args.length);
  expect(invocation.onCanceled).toBeTypeOf("function");
  expect(await result).toBe(2);
});

it.each([async () => 1, () => Promise.reject(new Error())])(
  "leaves the host no hold on a call that has ended",
  async (work) => {
    const invocation = {};
    await Promise.allSettled([serve("F", [1, invocation], work)]);
    expect(invocation.onCanceled).toBeUndefined();
  },
);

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

it("turns a failure inside a table into an error value, with its message once", async () => {
  const bad = new PricingError("vols", "is wrong.");
  expect(await serve("F", [{}], async () => [[1, bad, bad]])).toEqual([
    [1, new CellError("#VALUE!", "vols: is wrong."), new CellError("#VALUE!", "")],
  ]);
});

it("gives the first failure where they are too many for Excel to take", async () => {
  const error = await failure(async () => Array(40_000).fill([new PricingError("vols", "is wrong.")]));
  expect(error.message).toMatch(/limit of 5 MB.*The first: vols: is wrong\.$/);
});
