import { expect, it, vi } from "vitest";
import { referenceTrade } from "../support/trades.js";

it("builds the WebAssembly into the library, and starts it once, when an American needs it", async () => {
  const instance = vi.spyOn(WebAssembly, "Instance");
  // The test runner defines the same constant, which must not stand in for the build's.
  vi.stubGlobal("SIMD_LOOPS", undefined);
  const { price } = await import("../../lib/index.js");
  price(referenceTrade("dax5"));
  expect(instance).not.toHaveBeenCalled();
  price(referenceTrade("two-american"));
  expect(instance).toHaveReturnedTimes(1);
});
