import fc from "fast-check";
import { expect, it } from "vitest";
import { pack, packInput, unpack } from "../../src/workers/codec.js";

const key = (input) => packInput("price", input).packed;

it("gives back what structuredClone does", () => {
  const data = fc.anything({ withTypedArray: false, withUnicodeString: true, stringUnit: "binary" });
  const property = fc.property(data, (value) => {
    expect(unpack(pack(value))).toEqual(structuredClone(value));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

it("keeps typed arrays, lone surrogates, long lists and the order of a result's keys", () => {
  const long = Array.from({ length: 70_000 }, (_, k) => Math.sin(k));
  const value = { z: Float64Array.of(-0, NaN, 5e-324), y: Int32Array.of(-7), x: "\ud800", long };
  const copy = unpack(pack(value));
  expect(copy).toStrictEqual(value);
  expect(Object.keys(copy)).toEqual(["z", "y", "x", "long"]);
});

it("keeps __proto__ as a key", () => {
  const copy = unpack(pack(JSON.parse('{"__proto__": {"strike": 1}, "rate": 0}')));
  expect(Object.keys(copy)).toEqual(["__proto__", "rate"]);
  expect(copy.strike).toBeUndefined();
});

it("ignores the order of an input's keys at any depth, but not of its lists", () => {
  expect(key({ a: 1, b: { c: 2, d: 3 } })).toBe(key({ b: { d: 3, c: 2 }, a: 1 }));
  expect(key({ a: [1, 2] })).not.toBe(key({ a: [2, 1] }));
});

it("survives a getter that packs something else", () => {
  const input = Object.defineProperty({ a: 1 }, "b", { enumerable: true, get: () => pack("other").length && 2 });
  expect(key(input)).toBe(key({ a: 1, b: 2 }));
});

const loop = [];
loop.push(loop, loop);

it.each([
  ["a function", { strike: () => 1 }, /^strike: has a value of type function/],
  ["a bigint", { spots: [1, 2n] }, /^spots: has a value of type bigint/],
  ["a map", { maturity: new Map() }, /^maturity: has a value of type Map/],
  ["a symbol for a trade", Symbol(), /^trade: has a value of type symbol/],
  ["a cycle", { vols: loop }, /^vols: contains itself/],
  ["a vast list", { spots: new Array(1e9) }, /^spots: is too large.*16 MB/],
  ["a vast matrix", { covariance: Array(5000).fill(Array(5000).fill(0.5)) }, /^covariance: is too large/],
])("refuses %s by name", (_, input, message) => {
  expect(() => key(input)).toThrow(message);
});
