import fc from "fast-check";
import { expect, it } from "vitest";
import { tradeOfCall } from "../../functions/calls.js";
import { MAX_MESSAGE_LENGTH } from "../../functions/edge.js";
import { TERMS } from "../../src/terms/terms.js";
import { validate } from "../../src/terms/validate.js";
import { _, BLANKS, expectAlike, outcome, pad, withBlanks } from "../support/cells.js";

const name = fc.constantFrom(...TERMS.map((term) => term.name));
const cell = fc.oneof(
  { weight: 4, arbitrary: fc.constant(_) },
  { weight: 4, arbitrary: fc.constantFrom(1, 0.2, 0.04, -0.5, 100, 46000, "0", "5%", "1,000") },
  { weight: 2, arbitrary: name },
  fc.constantFrom(
    "put",
    "bermudan",
    "A",
    "B",
    "Asset",
    "variance",
    "#N/A",
    true,
    { code: "#REF!" },
    { type: "Double", basicValue: 0.3 },
    "1;2",
    "x".repeat(999),
  ),
  fc.double(),
  fc.string({ unit: "grapheme" }),
);
const range = fc
  .array(fc.array(cell, { minLength: 1, maxLength: 4 }), { minLength: 1, maxLength: 4 })
  .map((rows) => pad(rows));
const items = fc.array(
  fc.oneof(
    range,
    name,
    cell.map((value) => [[value]]),
    fc.constant(null),
  ),
  { maxLength: 3 },
);

// prettier-ignore
const SHEET = pad([
  ["Asset", "A", "B"], ["type", "put"], ["spots", 100, 90], ["weights", 1, -1], ["strike", 5], ["maturity", 1], [],
  ["rate", 0.05], ["vols", 0.2, 0.3], ["correlation", "A", "B"], ["A", 1], ["B", 0.5, 1], ["exercise", "bermudan"],
  ["exerciseTimes", 0.25, 0.5, 0.75],
], 5);
const damagedSheet = fc.array(fc.tuple(fc.nat(SHEET.length - 1), fc.nat(4), cell), { maxLength: 3 }).map((edits) => {
  const rows = SHEET.map((row) => [...row]);
  for (const [i, j, value] of edits) rows[i][j] = value;
  return rows;
});

const orNoise = (good) => fc.oneof({ weight: 6, arbitrary: fc.constant(good) }, range, fc.constant(null));
// prettier-ignore
const putArguments = [[[100, 90]], [[1, _]], [[95]], [[1]], [[0]], [[0.04, _], [0.01, 0.09]]].map(orNoise);

it.each([
  ["SGPRICE", fc.tuple(damagedSheet, items).map(([sheet, rest]) => [[sheet, ...rest]])],
  ["SGPUT", fc.tuple(...putArguments, items)],
])("%s gives a trade or a short named refusal, the same for every kind of blank", (id, calls) => {
  const seen = { string: 0, object: 0 };
  const check = (args) => {
    const all = BLANKS.map((blank) => outcome(() => validate(tradeOfCall(id, withBlanks(args, blank)))));
    expectAlike(all);
    const [first] = all;
    if (typeof first === "string") expect(first.length, first).toBeLessThanOrEqual(MAX_MESSAGE_LENGTH);
    else expect([...first.spots, ...first.vols].every((x) => x > 0)).toBe(true);
    seen[typeof first]++;
  };
  fc.assert(fc.property(calls, check), { seed: 20, numRuns: 1500 });
  expect(Math.min(seen.string, seen.object)).toBeGreaterThan(50);
});
