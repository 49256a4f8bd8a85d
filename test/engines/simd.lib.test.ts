import { expect, it, vi } from "vitest";
import { fixture, referenceTrade } from "../support/trades.js";

it("builds the WebAssembly into the library, and starts each module once, in one memory, when an engine needs it", async () => {
  const { Instance } = WebAssembly;
  // A bare spy would give the instance its own prototype, which has no exports.
  const instance = vi.spyOn(WebAssembly, "Instance").mockImplementation(function (module, imports) {
    return { exports: new Instance(module, imports).exports };
  });
  // The test runner defines the same constants, which must not stand in for the build's.
  for (const name of ["FIRST_SIMD_LOOPS", "FURTHER_SIMD_LOOPS"]) vi.stubGlobal(name, undefined);
  const { price } = await import("../../lib/index.js");
  price(referenceTrade("dax5"));
  expect(instance).not.toHaveBeenCalled();
  price(referenceTrade("two-american"));
  expect(instance).toHaveReturnedTimes(1);
  const heston = { ...fixture("factors").find(({ id }) => id === "heston").trade, method: "combination" };
  for (const trade of [heston, referenceTrade("two-american"), heston]) price(trade);
  expect(instance).toHaveReturnedTimes(2);
  const [first, further] = instance.mock.calls.map(([, { env }]) => env.memory);
  expect(further).toBe(first);
});
