import { describe, expect, it } from "vitest";
import { blankWarningsOfCall, tradeOfCall } from "../../functions/calls.js";
import { validate } from "../../src/terms/validate.js";
import { warningsOf } from "../../src/terms/warnings.js";
import { _, BLANKS, outcome, pad, withBlanks } from "../support/cells.js";
import { unconvergedMessage } from "../../src/risk/outcome.js";

/** The trade or the refusal, which must be the same however blanks arrive. */
function call(id, args) {
  const [first, ...others] = BLANKS.map((blank) => outcome(() => tradeOfCall(id, withBlanks(args, blank))));
  for (const other of others) expect(other).toEqual(first);
  return first;
}

const cell = (value) => (Array.isArray(value) || value === null ? value : [[value]]);
const terms = (...items) => call("SGPRICE", [items.map(cell)]);
const put = (leading, ...items) => call("SGPUT", [...leading.map(cell), items.map(cell)]);

// prettier-ignore
const [CORRELATION, COVARIANCE] = [
  [[1, 0.5, 0], [0.5, 1, -0.25], [0, -0.25, 1]],
  [[0.0625, 0.0625, 0], [0.0625, 0.25, -0.015625], [0, -0.015625, 0.015625]],
];
const VOLS = [0.25, 0.5, 0.125];
const CONTRACT = { type: "put", spots: [100, 90, 80], strike: 95, maturity: 1, rate: 0.05 };
const TRADE = { ...CONTRACT, vols: VOLS, correlation: CORRELATION };
// prettier-ignore
const HEAD = [["type", "put"], ["spots", 100, 90, 80], ["strike", 95], ["maturity", 1], ["rate", 0.05], ["vols", ...VOLS]];
const MATRIX = CORRELATION.map((row, i) => [i === 0 ? "correlation" : _, ...row]);
const sheet = (...rows) => pad([...HEAD, ...MATRIX, ...rows], 7);

// prettier-ignore
describe("SGPUT and SGCALL", () => {
  const leading = (changes = {}) =>
    Object.values({ spots: [[100, 90, 80]], weights: null, strike: 95, maturity: 1, rate: 0.05, vols: COVARIANCE, ...changes });

  it("read a covariance, and leave omitted weights to their default", () => {
    expect(put(leading())).toEqual({ ...CONTRACT, covariance: COVARIANCE });
  });

  it("read columns, text and bare values", () => {
    const args = [[[100], ["90"], [80]], 2, " 95 ", 1, "5%", VOLS.map((vol) => [vol]), ["Corr", CORRELATION]];
    expect(call("SGCALL", args)).toEqual({ ...TRADE, type: "call", weights: 2 });
  });

  it.each([[undefined], [null], [[]], [[null]], [[[[_]]]]])("take %j for no terms", (none) => {
    expect(call("SGPUT", [100, null, 95, 1, 0.05, 0.2, none])).toEqual({ ...CONTRACT, spots: [100], vols: 0.2 });
  });

  it("read a blank as 0 where 0 is a value", () => {
    const trade = put(leading({ weights: [[1, _, _]], rate: 0 }), "dividends", [[0.03, _, _]]);
    expect(trade).toMatchObject({ weights: [1, 0, 0], rate: 0, dividends: [0.03, 0, 0] });
  });

  it.each([
    [{ spots: [[100, _, 80]] }, /^spots: entry 2 is blank or 0/],
    [{ spots: [[100, 90, _]] }, /^spots: entry 3 is blank or 0/],
    [{ spots: [[100, 90], [80, 70]] }, /^spots: must be one row or one column/],
    [{ spots: null }, /^spots: is required/],
    [{ spots: Array(1_048_576).fill([1]) }, /^spots: the range has 1048576 × 1 cells, but the limit is 400,000/],
    [{ vols: [[0.2, "0", 0.2]] }, /^vols: entry 2 is blank or 0/],
    [{ vols: _ }, /^vols: the value is blank or 0/],
    [{ vols: CORRELATION }, /^vols: .* so it is a correlation.*"correlation"/],
    [{ vols: [[0.04, 0, 0], [0, _, 0], [0, 0, 0.04]] }, /^vols: row 2, column 2 is blank or 0/],
    [{ strike: [[95, 100]] }, /^strike: must be one value/],
    [{ strike: true }, /^strike: the value is TRUE/],
  ])("refuse a slip: %#", (changes, message) => {
    expect(outcome(() => tradeOfCall("SGPUT", withBlanks(leading(changes).map(cell), 0)))).toMatch(message);
  });

  it.each([null, 0, _, { type: "Empty" }])("take weights of %o as skipped", (weights) => {
    expect(put(leading({ weights }))).toEqual({ ...CONTRACT, covariance: COVARIANCE });
    expect(call("SGPUT", [100, weights, 95, 1, 0.05, 0.2])).not.toHaveProperty("weights");
  });

  it("do not take a row of zero weights as skipped", () => {
    expect(() => validate(put(leading({ weights: [[0, 0, 0]] })))).toThrow(/^weights: every entry is 0/);
  });

  it.each([null, 0, _])("take vols of %o as skipped under a volatility model", (vols) => {
    expect(put(leading({ vols }), "model", "heston", "v0", 0.04)).toEqual({ ...CONTRACT, model: "heston", v0: 0.04 });
  });

  it("do not take an omitted strike for 0", () => {
    expect(() => validate(put(leading({ strike: null })))).toThrow(/^strike: is required/);
  });

  it("refuse terms of the other type", () => {
    expect(put(leading(), "type", "call")).toMatch(/^type: SGPUT prices a put.*SGCALL/);
  });
});

// prettier-ignore
describe("a term sheet", () => {
  const NAMES = ["T", "K", "C"];
  const named = (first) => CORRELATION.map((row, i) => [...first(NAMES[i]), ...row]);

  it.each([
    ["tight", pad([...HEAD, ...MATRIX])],
    ["padded on every side", pad([[], ...sheet([], []).map((row) => [_, ...row])])],
    ["with empty rows everywhere", pad([...HEAD, ...MATRIX].flatMap((row) => [row, []]))],
    ["with titles and a header", pad([["Three-asset put"], ["Asset", ...NAMES], ...HEAD, ["Market"], ...MATRIX, [_, ...NAMES]])],
    ["with the matrix below its name", pad([...HEAD, ["correlation"], ...named(() => [_])])],
    ["with labels above the matrix", pad([...HEAD, ["correlation", ...NAMES], ...named(() => [_])])],
    ["with labels among the names", pad([["correlation", ...NAMES], ...named((name) => [name]), ...HEAD])],
    ["with labels that only the header foretells", pad([[_, ...NAMES], ["correlation"], ...named((name) => [name]), ...HEAD])],
    ["with a labelled matrix beside its name", pad([...HEAD, ["correlation", _, ...NAMES], ...named((name) => [_, name])])],
    ["with a labelled matrix below its name", pad([...HEAD, ["correlation"], [_, _, ...NAMES], ...named((name) => [_, name])])],
    ["with a triangle", pad([...HEAD, ["correlation", 1], [_, 0.5, 1], [_, _, -0.25, 1]], 6)],
    ["with lists that run down", pad([["Option Type:", "PUT"], ["Spot", 100], [_, 90], [_, 80], [], ...HEAD.slice(2, 5), ["VOLATILITY", 0.25], [_, 0.5], [_, 0.125], ...MATRIX])],
  ])("is read %s", (_form, cells) => expect(terms(cells)).toEqual(TRADE));

  it.each([
    [["dividends", _, 0.02], [0, 0.02, 0]],
    [["dividends", 0.01, 0.02], [0.01, 0.02, 0]],
    [["dividends", 0.01, "0"], [0.01, 0, 0]],
    [["dividends", 0.02], [0.02, 0, 0]],
    [["dividends", 0.02, 0, 0], [0.02, 0, 0]],
    [["dividends"], 0],
  ])("reads a per-asset row by column: %#", (row, dividends) => expect(terms(sheet(row))).toEqual({ ...TRADE, dividends }));

  it("takes one number for all where there is no room for more", () => {
    expect(terms(sheet(), [["dividends", 0.02], ["vols", 0.3]])).toEqual({ ...TRADE, dividends: 0.02, vols: 0.3 });
  });

  it("reads lists that run down by row", () => {
    const down = (...rows) => terms(pad([["spots", 100], [_, 90], [_, 80], ...rows, ["strike", 1]], 4));
    expect(down(["weights", 1], [], []).weights).toEqual([1, 0, 0]);
    expect(down(["weights", 1]).weights).toBe(1);
  });

  it("does not spread one number over a sheet that is too narrow for its assets", () => {
    expect(() => validate(terms(sheet(), [["dividends", 0.02, _]]))).toThrow(/^dividends: has 2 entries, but spots has 3/);
  });

  it("takes one correlation for every pair", () => {
    expect(terms(pad([["correlation", 0.4], [], ...HEAD]))).toEqual({ ...TRADE, correlation: 0.4 });
  });

  it("drops the padding of exercise times, which are not per asset", () => {
    const times = (...cells) => terms(sheet(["exercise", "Bermudan"], ["exercise_times", ...cells])).exerciseTimes;
    expect(times(0.5)).toEqual([0.5]);
    expect(times("0", 0.2, 0.4, 0.6, 0.8)).toEqual([0, 0.2, 0.4, 0.6, 0.8]);
    expect(terms(sheet(), "exerciseTimes", [[0.5], [_], [_]]).exerciseTimes).toEqual([0.5]);
  });

  it("does not stretch its rows with zeros when later spots are more", () => {
    const trade = terms(sheet(["weights", 1, 1, 1]), "spots", [[1, 2, 3, 4]], "vols", 0.2, "correlation", 0);
    expect(() => validate(trade)).toThrow(/^weights: has 3 entries, but spots has 4/);
  });

  it.each([
    [[["vols", 0.2]], /^vols: entry 2 is blank or 0.*To use 0.2 for all, repeat it/],
    [[["vols", 0.2, 0.3]], /^vols: entry 3 is blank or 0/],
    [[["spots", 100, _, 80]], /^spots: entry 2 is blank or 0/],
    [[["spots", 100, 90]], /^vols: entry 3 is 0.125, but spots has only 2/],
    [[["spots", 100], [_, 90], [_, "TBD"]], /^spots: entry 3 is "TBD"/],
    [[["dividends"], [_, 0.02]], /^dividends: must lie along its name's row/],
    [[["maturity", 6, "months"]], /^maturity: takes one value.*row 10 .* "months"/],
    [[["strike", _, 100]], /^strike: takes one value/],
    [[["strike", 95], [_, 100]], /^strike: .*row 11 .*Give that row a name/],
    [[["exercise"]], /^exercise: the value is blank or 0/],
    [[["level"]], /^level: the value is blank or 0/],
    [[["exerciseTimes", _, 0.5]], /^exerciseTimes: entry 1 is blank or 0/],
    [[["exerciseTimes", 0.25, _, 0.5]], /^exerciseTimes: entry 2 is blank or 0/],
    [[["exercize", "american"]], /Did you mean exercise\?/],
    [[["strke", 0]], /Did you mean strike\?/],
    [[["Rate (cc)", 0]], /there is no term "Rate \(cc\)"/],
    [[["American"]], /^exercise: "American" stands alone/],
    [[["Notes"], [_, 5]], /^terms: row 11 .* has no name/],
    [[[5, 5]], /^terms: row 10 .* must start with a name/],
    [[["#REF!", 5]], /^terms: row 10 .* the error #REF!/],
    [[["Asset", "K", "T", "C"], ["correlation", ...NAMES], ...named(() => [_])], /^correlation: the assets must be in one order/],
  ])("is refused rather than guessed at: %#", (rows, message) => expect(terms(sheet(...rows))).toMatch(message));
});

// prettier-ignore
describe("later terms", () => {
  it("override earlier ones, even bad ones", () => {
    expect(terms(sheet(["strike", "?"]), "Strike", 1.1)).toEqual({ ...TRADE, strike: 1.1 });
  });

  it("replace a tolerance by a level, and back", () => {
    expect(terms(sheet(["tolerance", 1e-6]), "level", 5)).toEqual({ ...TRADE, level: 5 });
    expect(terms(sheet(["level", 5]), "tol", 1e-6)).toEqual({ ...TRADE, tolerance: 1e-6 });
  });

  it("replace vols and correlation by a covariance", () => {
    expect(terms(sheet(), "cov", COVARIANCE)).toEqual({ ...CONTRACT, covariance: COVARIANCE });
  });

  it("keep the other half of a covariance", () => {
    const base = [sheet(["vols", 1, 1, 1], ["correlation", 0.9]), "covariance", COVARIANCE];
    expect(terms(...base, "correlation", 0.6)).toEqual({ ...TRADE, correlation: 0.6 });
    expect(terms(...base, "vols", 0.3)).toEqual({ ...TRADE, vols: 0.3 });
    expect(terms(...base, "vols", 0.3, "correlation", 0.6)).toEqual({ ...TRADE, vols: 0.3, correlation: 0.6 });
    expect(terms(...base, "vols", 0.3, "covariance", COVARIANCE)).toEqual({ ...CONTRACT, covariance: COVARIANCE });
  });

  it("drop exercise times with the Bermudan exercise that they served", () => {
    const bermudan = sheet(["exercise", "bermudan"], ["exerciseTimes", 0.5]);
    expect(terms(bermudan, "exercise", "european")).toEqual({ ...TRADE, exercise: "european" });
    expect(terms(bermudan, "exercise", "euro", "exercise", "bermudan").exerciseTimes).toEqual([0.5]);
  });

  it("keep exercise times that never served, to be refused", () => {
    const bermudan = sheet(["exercise", "bermudan"]);
    expect(() => validate(terms(sheet(["exerciseTimes", 0.5], ["exercise", "european"])))).toThrow(/^exerciseTimes: applies only/);
    expect(() => validate(terms(bermudan, "exercise", "american", "exerciseTimes", 0.5))).toThrow(/^exerciseTimes: applies only/);
  });

  it.each([
    [["strike"], /^strike: has no value/],
    [["strike", null], /^strike: has no value/],
    [["american"], /there is no term "american"/],
    [[0.6], /^terms: item 2 is 0.6, but must be a name/],
    [[[["A"], ["B"]]], /^terms: the range that starts with "A" holds no term/],
    [[[["strike", 1.1, "level", 5]]], /^strike: takes one value/],
    [["correlation", [[_, _], [_, _]]], /^correlation: must be a matrix, but holds no numbers/],
    [["__proto__", 1], /there is no term/],
  ])("are refused: %#", (items, message) => expect(terms(sheet(), ...items)).toMatch(message));
});

describe.each(["strike", "maturity", "rate", "outerStrike", "outerMaturity"])("a blank %s", (name) => {
  const compound = [["outerType", "call"], ["outerStrike", 1], ["outerMaturity", 0.5]]; // prettier-ignore
  const argsWith = (blank) => [[withBlanks(sheet(...compound, [name, _]), blank)]];

  it.each([null, "", " ", { type: "Empty", basicValue: "" }])("is refused where it shows as %o", (blank) => {
    expect(() => tradeOfCall("SGPRICE", argsWith(blank))).toThrow(`${name}: the cell is blank`);
    expect(() =>
      tradeOfCall(
        "SGPRICE",
        [[sheet(), [[name]], [[blank]]]].map((x) => withBlanks(x, 0)),
      ),
    ).toThrow(name);
    expect(tradeOfCall("SGPRICE", [[...argsWith(blank)[0], name, 0.5]])[name]).toBe(0.5);
  });

  it("is warned of where it arrives as 0", () => {
    const trade = tradeOfCall("SGPRICE", argsWith(0));
    const terms = { ...validate(TRADE), [name]: trade[name] };
    const all = [...blankWarningsOfCall("SGPRICE", argsWith(0), trade), ...warningsOf(terms, { price: 1, error: 0 })];
    expect(all).toEqual([expect.stringContaining(`${name}: the value is 0, as a blank cell reads`)]);
  });
});

it.each([
  [["rate", "0"], []],
  [["correlation", 0], []],
  [["correlation", null], [expect.stringMatching(/^correlation: the cell is blank/)]],
])("warns of %j only if it may be a blank", ([name, value], warnings) => {
  const args = [[withBlanks(sheet(), 0), [[name]], [[value]]]];
  expect(blankWarningsOfCall("SGPRICE", args, tradeOfCall("SGPRICE", args))).toEqual(warnings);
});

it("splits a list in one cell at its semicolons", () => {
  const lists = [["spots", "100; 90;80;"], ["vols", "25%;0,5;0.125"], ["dividends", 0.01]]; // prettier-ignore
  const rest = HEAD.filter(([name]) => name !== "spots" && name !== "vols");
  expect(terms(pad([...rest, ...lists, ...MATRIX]))).toEqual({ ...TRADE, dividends: 0.01 });
  expect(terms(sheet(["weights", "1;0;-1"]), "exerciseTimes", "0;0.5")).toMatchObject({
    weights: [1, 0, -1],
    exerciseTimes: [0, 0.5],
  });
  expect(terms(sheet(), "weights", "1;;2")).toMatch(/^weights: entry 2 of "1;;2" is empty/);
  expect(terms(sheet(), "strike", "1;2")).toMatch(/^strike: the value is "1;2"/);
});

it("skips the title Position, as it does any other", () => {
  expect(terms(pad([["Position"], ["Position 1"], ...sheet()]))).toEqual(TRADE);
});

it("knows the trades of SGGREEKS and SGRISK", () => {
  expect(call("SGGREEKS", [[sheet()]])).toEqual(TRADE);
  expect(call("SGRISK", [[["delta"]], [sheet()]])).toEqual(TRADE);
});

it("knows no trade for another function", () => expect(tradeOfCall("SGCOV", [])).toBeUndefined());

describe("the message for an unconverged price", () => {
  it.each([
    [0.0023, "3e-5"],
    [0.003, "4e-5"],
    [0.0099, "1e-4"],
  ])("offers a tolerance above an error of %d on a notional of 100", (error, tolerance) => {
    const message = unconvergedMessage({ price: 17.5839, error, notional: 100 });
    expect(message).toContain(`17.5839 ± ${error.toExponential(1)}`);
    expect(message).toContain(`"tolerance", ${tolerance}.`);
  });

  it("offers none where the error is unknown", () => {
    expect(unconvergedMessage({ price: 1, error: Infinity, notional: 1 })).toMatch(/unknown error\. SGCONVERGENCE/);
  });
});
