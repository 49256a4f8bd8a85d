import { expect, it, vi } from "vitest";
import { fixture, referenceTrade } from "../support/trades.js";

it("builds the WebAssembly into the library, and starts it once for all engines, when one needs it", async () => {
  const { Instance } = WebAssembly;
  // A bare spy would give the instance its own prototype, which has no exports.
  const instance = vi.spyOn(WebAssembly, "Instance").mockImplementation(function (module, imports) {
    return { exports: new Instance(module, imports).exports };
  });
  // The test runner defines the same constant, which must not stand in for the build's.
  vi.stubGlobal("SIMD_LOOPS", undefined);
  const { price } = await import("../../lib/index.js");
  price(referenceTrade("dax5"));
  expect(instance).not.toHaveBeenCalled();
  price(referenceTrade("two-american"));
  expect(instance).toHaveReturnedTimes(1);
  price({ ...fixture("factors").find(({ id }) => id === "heston").trade, method: "combination" });
  expect(instance).toHaveReturnedTimes(1);
});
