// Damaged files and tables give a result or a named error: never a crash, and never a number that is not one.
import fc from "fast-check";
import { expect, it } from "vitest";
import { bookOfCall } from "../../functions/book-calls.js";
import { gridOfCall } from "../../functions/risk-calls.js";
import { estimateCovariance } from "../../src/history/estimate.js";
import { openBook } from "../../src/cli/book-file.js";
import { decodeText } from "../../src/csv/decode.js";
import { TERMS } from "../../src/terms/terms.js";
import { validate } from "../../src/terms/validate.js";
import { BLANKS, expectAlike, outcome } from "../support/cells.js";
import { items, ONE } from "../support/risk.js";

const BOOK = `id,model,type,strike,maturity,rate,spots[1],spots[2],vols,correlation[1,2],rateVols[1],rateVols[2],foreignRate,rateKappa,rateTheta
a,,put,100,1,5%,100,90,0.2,0.5,,,,,
b,fx,call,1.1,2,0.03,1.2,,10%,,0.01,0,0.01,0.1,0.02
`;
const HISTORY = `Prices
Date;A;B
02.01.2025;1.100,5;20
03.01.2025;1.101,25;21
06.01.2025;1.099;#N/A
07.01.2025;1.103,5;19,5
08.01.2025;1.102;20,5
`;
const JSON_BOOK = JSON.stringify([{ id: 1, ...ONE, spots: [1, 2], correlation: 0.5 }, ONE]);

const name = fc
  .tuple(fc.constantFrom(...TERMS.map((term) => term.name)), fc.constantFrom("", "", "[1]", "[2]", "[1,2]", "[1,3]"))
  .map((parts) => parts.join(""));
const variable = fc.oneof(name, fc.constantFrom("spotShift", "volShift", "correlationShift"));
const splinter = fc.oneof(
  fc.constantFrom("", ",", ";", "\t", "\n", "\r", '"', ".", "-", "0", "%", "[", "]", "1e999", "\0", "null", "sep=;\n"),
  variable,
  fc.string({ unit: "grapheme", maxLength: 3 }),
);

/** A file with a few stretches replaced, in one of the encodings, and perhaps cut short. */
function damaged(text) {
  const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(6), splinter), { maxLength: 3 });
  const encoding = fc.constantFrom("utf8", "utf16le", "latin1");
  return fc.tuple(edits, encoding, fc.option(fc.nat(text.length), { freq: 2, nil: Infinity })).map(([all, as, end]) => {
    const edited = all.reduce((now, [at, count, put]) => now.slice(0, at) + put + now.slice(at + count), text);
    return Buffer.from(edited, as).subarray(0, end);
  });
}

const numbersIn = (result) =>
  Object.values(result)
    .flat(2)
    .filter((value) => typeof value === "number");
const readBook = (text) => [...openBook("-", text).rows].map(({ read }) => outcome(() => validate(read().trade)));

it.each([
  ["a CSV book", BOOK, readBook],
  ["a JSON book", JSON_BOOK, readBook],
  ["a history", HISTORY, (csv) => estimateCovariance({ csv })],
])("%s", (_, text, read) => {
  const seen = { string: 0, object: 0 };
  const check = (bytes) => {
    for (const result of [outcome(() => read(decodeText("file", bytes)))].flat()) {
      seen[typeof result]++;
      if (typeof result === "object") expect(numbersIn(result).every(Number.isFinite)).toBe(true);
    }
  };
  fc.assert(fc.property(damaged(text), check), { seed: 8, numRuns: 1000 });
  expect(Math.min(seen.string, seen.object)).toBeGreaterThan(50);
});

/** Its price is a digest of the trade. */
const pool = {
  price: async (trade) => ({
    converged: true,
    price: numbersIn(validate(trade)).reduce((sum, x) => 1.1 * sum + x),
    error: 0,
    warnings: [],
  }),
};
const settle = (work) =>
  work.catch((failure) =>
    outcome(() => {
      throw failure;
    }),
  );
const cell = fc.constantFrom(null, null, 0.2, 0.5, 2, -0.5, 100, "0", "1,000", "fx", "american", "#N/A", true);
// prettier-ignore
const shared = fc.constantFrom(
  { ...ONE, spots: [100, 90], correlation: 0.5 },
  { ...ONE, vols: undefined, model: "heston", v0: 0.04, kappa: 2, theta: 0.04, xi: 0.3, rho: -0.5 },
  { ...ONE, model: "kou", jumpIntensity: 1, jumpUpProbability: 0.5, jumpUpRate: 10, jumpDownRate: 5 },
  { ...ONE, model: "fx", foreignRate: 0, rateKappa: 0.1, rateTheta: 0.02, rateVols: [0.01, 0.02] },
).map(items);

it("a book's cells and a grid's, with the same answer for every kind of blank", async () => {
  const column = fc.tuple(variable, cell);
  const check = async (terms, columns) => {
    const each = BLANKS.map((blank) => {
      const filled = columns.map(([head, value]) => [head, value ?? blank]);
      const table = [0, 1].map((i) => [["id", "a"], ...filled].map((entry) => entry[i]));
      const axes = filled.slice(0, 2).flatMap(([head, value]) => [head, [[value]]]);
      // A warning on a blank depends on whether the host shows it.
      const book = bookOfCall([table, terms], { pool }).then((rows) => rows.map((row) => row.toSpliced(3, 1)));
      const calls = [book, gridOfCall(["price", ...axes, terms], { pool })];
      return Promise.all(calls.map(settle));
    });
    expectAlike(await Promise.all(each));
  };
  await fc.assert(fc.asyncProperty(shared, fc.array(column, { minLength: 2, maxLength: 3 }), check), {
    seed: 8,
    numRuns: 500,
  });
});
