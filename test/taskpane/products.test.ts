import fc from "fast-check";
import { expect, test } from "vitest";
import { tradeOfTerms } from "../../functions/calls.js";
import { levelSize } from "../../src/pricing/price.js";
import { resolve } from "../../src/terms/resolve.js";
import { validate } from "../../src/terms/validate.js";
import { draftOf, NEW_TRADE, readDraft } from "../../taskpane/trade/draft.js";
import { withExtra, withProduct, withTyped } from "../../taskpane/trade/edits.js";
import { shownTerms } from "../../taskpane/trade/fields.js";
import { readTerms, termsBlock, termSheet, valuesIn, withUsualRows } from "../../taskpane/trade/layout.js";
import { planPatch } from "../../taskpane/trade/patch.js";
import { describeTrade, PRODUCTS, recognise } from "../../taskpane/trade/products.js";

const NAMES = Object.keys(PRODUCTS);
const typed = (draft, texts) =>
  Object.entries(texts).reduce((next, [name, text]) => withTyped(next, name, text), draft);
const valuesOf = (draft) => readDraft(draft).values;
const sheetOf = (values) => valuesIn(termsBlock(values));
const BASKET = typed(NEW_TRADE, { spots: "120, 80", weights: "0.5, 0.5", strike: "95" });

test.each(NAMES)("%s starts as a trade that is offered, is recognised, and is the same with its usual rows", (name) => {
  const { values, problems } = readDraft(withProduct(NEW_TRADE, name));
  const sheet = sheetOf(withUsualRows(values));
  expect(problems).toEqual([]);
  expect(levelSize(tradeOfTerms([sheet])).affordable).toBe(true);
  expect(sheet.map(([label]) => label)).toEqual(expect.arrayContaining(["Weights", "Dividends"]));
  expect(resolve(validate(tradeOfTerms([sheet])))).toEqual(resolve(validate(values)));
  expect(recognise(readTerms(sheet).values)).toBe(name);
});

test("a product is the same whichever others were passed on the way, and what was typed comes back", () => {
  const property = fc.property(
    fc.array(fc.constantFrom(...NAMES), { maxLength: 4 }),
    fc.constantFrom(...NAMES),
    (way, last) => {
      const passed = (draft) => way.reduce((next, name) => withProduct(next, name), draft);
      expect(valuesOf(withProduct(passed(NEW_TRADE), last))).toEqual(valuesOf(withProduct(NEW_TRADE, last)));
      expect(valuesOf(withProduct(passed(BASKET), "basket"))).toMatchObject(valuesOf(BASKET));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test.each([
  ["asian", 95, [0.5, 0.5]],
  ["worst", 80, undefined],
  ["best", 120, undefined],
  ["spread", 40, [1, -1]],
  ["geometric", 97.98, undefined],
  ["phoenix", undefined, undefined],
])("a basket struck at 95 that becomes %s has the strike %s", (name, strike, weights) => {
  const values = valuesOf(withProduct(BASKET, name));
  expect([values.strike, values.weights]).toEqual([strike, weights]);
});

test("a strike and a barrier follow the underlying, and are shares for as long as there are initial spots", () => {
  const barrier = typed(withProduct(BASKET, "barrier"), { barrier: "70" });
  expect(valuesOf(typed(barrier, { payoff: "best" }))).toMatchObject({ strike: 120, barrier: 96 });
  const shares = typed(withExtra(barrier, "Initial spots", true), { initialSpots: "110, 90" });
  expect(valuesOf(shares)).toMatchObject({ strike: 1, barrier: 0.8 });
  expect(valuesOf(withExtra(shares, "Initial spots", false))).toMatchObject({ strike: 95, barrier: 70 });
  expect(valuesOf(typed(withProduct(NEW_TRADE, "barrier"), { barrierType: "up-out" })).barrier).toBe(120);
});

test("an Athena pays no coupon where it cannot be called", () => {
  const values = valuesOf(typed(withProduct(NEW_TRADE, "athena"), { autocallBarrier: "0, 100%, 90%, 0.805" }));
  expect([values.couponBarrier, recognise(values)]).toEqual([[5, 1, 0.9, 0.805], "athena"]);
});

test("a product shows none of another's terms, and a vanilla takes one asset", () => {
  const shown = (name) => shownTerms(withProduct(NEW_TRADE, name)).map((term) => term.name);
  expect(shown("vanilla").join()).not.toMatch(/weights|correlation|barrier|coupon/i);
  expect(shown("reverseConvertible").join()).not.toMatch(/autocall|couponBarrier|memory|exercise/);
  expect(readDraft(withProduct(BASKET, "vanilla")).problems[0].message).toContain("choose Basket");
});

const MARKET = { spots: [50, 60], vols: [0.2, 0.3], correlation: 0.5, rate: 0.02, maturity: 1, position: -3 };
test.each([
  [
    "Down-and-in digital put on the worst of 2",
    { type: "put", payoff: "worst", strike: 40, weights: [1, 2], payout: 5, barrierType: "down-in", barrier: 30 },
  ],
  [
    "Asian call on a spread of 2",
    { type: "call", strike: 0, weights: [1, -1], averageTimes: [0.5, 1], initialSpots: [50, 50], principal: 10 },
  ],
  [
    "Call on American put on a basket of 2",
    { type: "put", strike: 50, exercise: "american", outerType: "call", outerStrike: 1, outerMaturity: 0.5 },
  ],
  [
    "Reverse convertible on a basket of 2",
    {
      type: "note",
      payoff: "basket",
      knockIn: 0.6,
      barrierTimes: [1],
      memory: "yes",
      callTimes: [0.5],
      maturityCoupon: 0.1,
    },
  ],
])("%s keeps every term in the form", (description, contract) => {
  const trade = { ...MARKET, ...contract };
  expect(valuesOf(draftOf(trade, []))).toEqual(trade);
  expect(describeTrade(trade)).toBe(`${description} · Black–Scholes`);
});

test("a term sheet has no row of dividends beside a curve of them, or under a model that has none", () => {
  expect(withUsualRows({ spots: [1], forwardCurve: [[1, 1]] }).dividends).toBeUndefined();
  expect(withUsualRows({ spots: [1], model: "fx" }).dividends).toBeUndefined();
});

const _ = null;
/** The cells that an edit of a loaded sheet writes. */
function written(values, texts) {
  const draft = draftOf(readTerms(values).values, []);
  const { block } = planPatch(
    { values, formulas: values.map(() => []) },
    valuesOf(draft),
    valuesOf(typed(draft, texts)),
  );
  return block.flatMap((row, i) => row.flatMap((cell, j) => [[i, j, cell.value]]));
}

test("a surface survives an edit, and goes to a new sheet as its cells had it", () => {
  // prettier-ignore
  const sheet = [
    ["type", "put", _, _, _], ["spot", 100, _, _, _], ["strike", 95, _, _, _], ["maturity", 1, _, _, _], ["rate", 0.02, _, _, _],
    ["vol surface", _, 80, 100, 120], [_, "6M", 0.27, 0.2, 0.18], [_, "1Y", 0.26, _, 0.19],
  ];
  const draft = draftOf(readTerms(sheet).values, []);
  expect([draft.product, draft.texts.model]).toEqual(["vanilla", "localvol"]);
  expect(written(sheet, { strike: "90" })).toEqual([[2, 1, 90]]);
  const copy = tradeOfTerms([sheetOf(withUsualRows(valuesOf(draft)))]);
  expect(resolve(validate(copy))).toEqual(resolve(validate(tradeOfTerms([sheet]))));
  expect(describeTrade(tradeOfTerms([sheet]))).toBe("European put · Local volatility");
});

test.each([
  [
    "each asset",
    [
      ["volSurface[B]", _, 40, 50, 60],
      [_, "1Y", 0.3, 0.25, 0.24],
    ],
    [],
  ],
  ["one asset of two", [], [["vols", 0.2, 0.3, _, _]]],
])("a surface for %s survives an edit and a copy", (_name, second, flat) => {
  // prettier-ignore
  const sheet = [
    ["Terms", "A", "B", _, _], ["type", "put", _, _, _], ["spots", 100, 50, _, _], ["strike", 70, _, _, _], ["maturity", 1, _, _, _],
    ["rate", 0.02, _, _, _], ["correlation", 0.5, _, _, _], ...flat, ["volSurface[A]", _, 80, 100, 120], [_, "1Y", 0.26, 0.2, 0.19], ...second,
  ];
  const copy = valuesIn(termSheet(withUsualRows(valuesOf(draftOf(readTerms(sheet).values, []))), ["A", "B"])[0]);
  expect(written(sheet, { strike: "75" })).toEqual([[3, 1, 75]]);
  expect(resolve(validate(tradeOfTerms([copy])))).toEqual(resolve(validate(tradeOfTerms([sheet]))));
});

test("a trade that picks from a list of quotes is edited around them", () => {
  // prettier-ignore
  const sheet = [
    ["Ticker", "Spot", "Vol"], ["ACME", 100, 0.2], ["BOLT", 50, 0.3], [_, _, _],
    ["assets", "BOLT", _], ["type", "put", _], ["strike", 45, _],
  ];
  const { values, problems } = readDraft(draftOf(readTerms(sheet).values, []));
  expect([recognise(values), problems, withUsualRows(values).weights]).toEqual(["vanilla", [], undefined]);
  expect(written(sheet, { strike: "40" })).toEqual([[6, 1, 40]]);
  expect(written(sheet, { assets: "ACME" })).toEqual([[4, 1, "ACME"]]);
  expect(() => written(sheet, { spots: "100, 51" })).toThrow("spots: has no row of its own");
});
