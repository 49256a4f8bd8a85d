import fc from "fast-check";
import { expect, it } from "vitest";
import { openCsv } from "../../src/csv/table.js";
import { csvLine } from "../../src/csv/write.js";

it("keeps numbers numbers, with every digit", () => {
  expect(csvLine([-0.1 - 0.2, -1e-12, undefined, "-5", "a-b"])).toBe("-0.30000000000000004,-1e-12,,-5,a-b\n");
});

it.each([
  ["=1+1", "'=1+1"],
  ["+1", "'+1"],
  ["-1+1", "'-1+1"],
  ["@SUM(A1)", "'@SUM(A1)"],
  [" =1", "' =1"],
  ["=1\n=2", `"'=1\n'=2"`],
  ["a;=1", `"a;'=1"`],
  ['say "hi", twice', '"say ""hi"", twice"'],
])("writes the text %j as %j", (text, field) => expect(csvLine([text])).toBe(`${field}\n`));

it("is read back, also where rows run across the reader's blocks", () => {
  const field = fc.string({ unit: fc.constantFrom("a", "1", ",", '"', "\n", " "), maxLength: 60 });
  const rows = fc.sample(fc.tuple(field, field, field), { seed: 1, numRuns: 500 });
  const table = [...Array(40).fill(rows).flat(), ["x".repeat(600_000), "y", "z"], ["1", "2", "3"]];
  expect([...openCsv("file", `sep=,\n${table.map(csvLine).join("")}`)].slice(1, -1)).toEqual(table);
});
