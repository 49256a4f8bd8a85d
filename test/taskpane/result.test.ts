// What the Result tab works out beside a price, and the words that it says it in.
import { expect, test } from "vitest";
import { leadingTermsOfCall, tradeOfCall, tradeOfTerms } from "../../functions/calls.js";
import { lastFailures, recordCall } from "../../functions/log.js";
import { greeks, price } from "../../src/index.js";
import { landmarks } from "../../src/pricing/landmarks.js";
import { requireChoice, requireTerm } from "../../src/terms/names.js";
import { TERMS } from "../../src/terms/terms.js";
import { standingFailures } from "../../taskpane/failures.js";
import { termsOfCall } from "../../taskpane/formula.js";
import { headlines } from "../../taskpane/result/desk-greeks.js";
import { levelAt, movedTrade, shiftsToPlot } from "../../taskpane/result/profile.js";
import { impliable, whatIfBlock } from "../../taskpane/result/risk-blocks.js";
import { termAt } from "../../taskpane/result/term-help.js";
import { choiceLabel, inWords, measureLabel, spellingOf, valueLabel } from "../../taskpane/words.js";

const ONE = { type: "put", spots: 100, strike: 90, maturity: 1, rate: 0.03, vols: 0.2 };
const TWO = { ...ONE, spots: [120, 80], vols: [0.2, 0.3], correlation: 0.4, tolerance: 1e-10 };
const NOTE = { ...TWO, type: "note", strike: 0.9, knockIn: 0.6, barrierTimes: "maturity", tolerance: undefined };

test("the headline Greeks are what the price does in each move, whichever units the cell has", () => {
  const moved = (shift) => price({ ...TWO, ...shift }).price;
  const slope = (name, step) => (moved({ [name]: step }) - moved({ [name]: -step })) / 2;
  const bumped = {
    "Cash delta": 1000 * slope("spotShift", 0.001),
    "Cash gamma": 100 * (moved({ spotShift: 0.01 }) + moved({ spotShift: -0.01 }) - 2 * moved({})),
    Vega: slope("volShift", 0.01),
    Correlation: slope("correlationShift", 0.01),
    Theta: moved({ days: 1 }) - moved({}),
    Rho: slope("rateShift", 1e-4),
  };
  for (const units of ["plain", "desk"]) {
    const ratios = headlines(greeks({ ...TWO, units }), TWO.spots).map(([name, , value]) => value / bumped[name]);
    expect(ratios).toEqual(new Array(6).fill(expect.closeTo(1, 2)));
  }
});

test.each([
  [
    "two units of one asset",
    { ...ONE, weights: 2, strike: 180, barrierType: "up-out", barrier: 130 },
    [100, 90, 130],
    [-0.1, 0.3],
  ],
  ["a spread", { ...TWO, weights: [1, -1], strike: 10 }, [40, 10], [-0.25]],
  ["a ratio", { ...TWO, payoff: "geometric", weights: [2, -2], strike: 1 }, [2.25, 1], [-1 / 3]],
  ["a note whose spots are shifted", { ...NOTE, spotShift: -0.25 }, [0.75, 0.9, 0.6], [0.2, -0.2]],
  ["a half-fixed Asian", { ...ONE, averageTimes: [-0.5, 1], pastAverage: 70 }, [100, 90], [-0.1]],
])("%s has its strike and barriers marked, and plotted", (_, trade, levels, shifts) => {
  const found = landmarks(trade);
  const marked = found.marks.map(({ shift }) => shift);
  expect(marked).toEqual(shifts.map((x) => expect.closeTo(x, 12)));
  expect([0, ...marked].map((x) => levelAt(found.response, x))).toEqual(levels.map((x) => expect.closeTo(x, 12)));
  expect(shiftsToPlot(found, 10).slice(1, -1)).toEqual(expect.arrayContaining([0, ...marked]));
});

test("a plotted note keeps its initial spots and its own shift", () => {
  const trade = { ...NOTE, spotShift: -0.25 };
  const moved = movedTrade(trade, { price: 80, error: 1e-3, notional: 100 }, landmarks(trade), 0.2);
  expect(landmarks(moved).spots).toEqual([108, 72].map((x) => expect.closeTo(x, 10)));
  expect(landmarks(moved).response.moving).toBeCloseTo(0.9, 12);
});

test.each([
  ["=SGPRICE(A1:C9)", "SGPRICE", [], "A1:C9"],
  [`=IFERROR(100 * SGRISK("delta", 'a) b'!A1:B9, "k", MAX(1, 2)), 0)`, "SGRISK", [], `'a) b'!A1:B9, "k", MAX(1, 2)`],
  ["=SGCALL(A1,,B1)", "SGCALL", ["spots", undefined, "strike"], '"type", "call", "spots", A1, "strike", B1'],
  ["=SGPRICE(A1:B9) - SGPRICE(C1:D9)", "SGPRICE", [], undefined],
  ['=SGPRICE(A1:B9, "strike", [@Strike])', "SGPRICE", [], undefined],
  ['=LET(k, 9, SGPRICE(A1:B9, "strike", k))', "SGPRICE", [], undefined],
])("the terms of %s, for another cell", (formula, id, leading, terms) => {
  expect(termsOfCall(formula, id, leading)).toBe(terms);
});

// prettier-ignore
test.each([
  [[[100, 90]], [[0]], [[95]], [[1]], [[0.05]], [[0.04, 0.01], [0.01, 0.09]]],
  [[[100]], null, [[95]], [["6M"]], [["6M", 0.01], ["1Y", 0.02]], [["6M", 0.2], ["1Y", 0.3]]],
  [[[100]], [[2]], [[95]], [[1]], [[0.05]], [[0.04, "variance"]]],
])("the arguments of SGPUT give the same trade under their names", (...args) => {
  const named = leadingTermsOfCall("SGPUT", [...args, []]).flatMap((name, i) => (name ? [[[name]], args[i]] : []));
  expect(tradeOfTerms([[["type"]], [["put"]], ...named])).toEqual(tradeOfCall("SGPUT", [...args, []]));
});

test("a what-if is centred on the trade's own shift, and leaves a low volatility above 0", () => {
  const trade = { ...ONE, vols: 0.06, spotShift: -0.1 };
  const { block } = whatIfBlock({ trade, landmarks: landmarks(trade) }, { row: 0, column: 0 });
  expect(block[1].slice(1).map(({ value }) => value)).toEqual([-0.02, -0.01, 0, 0.01, 0.02]);
  expect(block[5][0].value).toBe(-0.1);
});

test("volatilities that differ are implied by a shift, which keeps them apart", () => {
  expect(impliable(ONE, landmarks(ONE))).toEqual(["vols", "strike"]);
  expect(impliable(NOTE, landmarks(NOTE))).toEqual(["coupon", "knockIn", "strike", "volShift", "correlation"]);
});

test("no help, default or choice is in the code's words, and a model can be typed as the pane spells it", () => {
  const choices = TERMS.flatMap(({ name, choices = [] }) => choices.map(({ value }) => choiceLabel(name, value)));
  const texts = [...choices, ...TERMS.flatMap((term) => [term.label, inWords(`${term.help} ${term.default}`)])];
  const CODE = /\b[a-z]+[A-Z]|1\/d|hpdg|schobel|steinstein|localvol|blackscholes/;
  expect(texts.filter((text) => CODE.test(text.replace(/"[^"]*"/g, "")))).toEqual([]);
  const model = requireTerm("model");
  for (const { value } of model.choices) expect(requireChoice(model, spellingOf(value))).toBe(value);
});

test("messages, measures and shifts are in people's words, and what was typed stays", () => {
  expect(inWords('v0: applies only when model is schobelzhu, as "knockIn" is no knockIn. constructor')).toBe(
    'Variance today, v₀: applies only when model is Schöbel–Zhu, as "knockIn" is no knock-in. constructor',
  );
  expect(measureLabel("dividendRho[2] (per basis point)", ["A", "B"])).toBe("Dividend rho, B (per basis point)");
  expect([-0.15, 0, 0.025].map((x) => valueLabel(requireTerm("spotShift"), x))).toEqual(["−15%", "0%", "+2.5%"]);
});

test.each([
  [["Coupon barrier:", 0.7, null], "couponBarrier"],
  [["Dividend model", "spot"], "dividendModel"],
  [["type", "spot", "strike"], "strike"],
  [["vols", 0.2, null, 5], undefined],
])("the last cell of %j has the help of %s", async (row, name) => {
  const workbook = { read: async () => ({ values: [row] }) };
  expect((await termAt(workbook, { address: `S!${"ABCD"[row.length - 1]}1` }))?.name).toBe(name);
});

test("a failure counts until its cell is calculated again, cleared, or deleted with its sheet", async () => {
  const end = (address, outcome) => recordCall(address, { id: "SGPUT", args: [], ...outcome }).end();
  for (const address of ["S!A1", "S!A2", "S!A3", "Gone!A1"]) end(address, { problem: "bad" });
  end("S!A4", { hasErrors: true });
  end("S!A1", {});
  const workbook = {
    sheetNames: async () => ["S"],
    read: async () => ({ values: [[null], ["#VALUE!"], ["id"]], formulas: [[], ["=SGPUT()"], ["=SGBOOK()"]] }),
  };
  expect((await standingFailures(workbook, lastFailures())).map(({ row }) => row)).toEqual([2, 3]);
});
