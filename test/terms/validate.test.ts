import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { PricingError } from "../../src/errors.js";
import { TERMS } from "../../src/terms/terms.js";
import { price } from "../../src/library.js";
import { validate } from "../../src/terms/validate.js";

const TRADE = {
  type: "put",
  spots: [100, 90],
  vols: [0.3, 0.2],
  correlation: 0.4,
  strike: 100,
  maturity: 1,
  rate: 0.05,
};
const BY_COVARIANCE = { vols: undefined, correlation: undefined };
const matrix = (a, b, c, d) => [
  [a, b],
  [c, d],
];

function refusal(trade) {
  try {
    price(trade);
  } catch (error) {
    return error;
  }
  return undefined;
}

describe("a refusal names the term, the rule and the value", () => {
  it.each([
    [{ vols: [0.3, 25] }, "vols", "entry 2 is 25, which is 2500% a year. For 25% enter 0.25."],
    [{ vols: -0.1 }, "vols", "is -0.1, but must be at least 0"],
    [{ vols: [0.3] }, "vols", "has 1 entry, but spots has 2"],
    [{ vols: 3, maturity: 30 }, "vols", "limited to 8"],
    [{ vols: undefined }, "vols", "Give vols and correlation, or covariance"],
    [{ rate: 5 }, "rate", "For 5% enter 0.05"],
    [{ rate: undefined }, "rate", "is required"],
    [{ rate: "5%" }, "rate", 'is "5%", but must be a finite number'],
    [{ maturity: 46000 }, "maturity", "46000, which looks like a date"],
    [{ maturity: -1 }, "maturity", "is -1, but must be from 0 to 100"],
    [{ strike: NaN }, "strike", "is NaN"],
    [{ spots: [100, 0] }, "spots", "entry 2 is 0, but must be above 0"],
    [{ spots: [] }, "spots", "empty"],
    [{ spots: new Array(501).fill(1) }, "spots", "501 entries, but the limit is 500"],
    [{ spots: new Array(101).fill(1), vols: 0.2, exercise: "american" }, "spots", "limited to 100"],
    [{ weights: 1e-200 }, "weights", "the notional is 1.9e-198"],
    [{ payoff: "geometric", weights: 40 }, "weights", "must be from 1e-60 to 1e60"],
    [{ payoff: "geometric", weights: [40, -40] }, "weights", "limited to 8"],
    [{ payoff: "geometric", strike: 0 }, "strike", "must be above 0 for payoff geometric"],
    [{ payoff: "best", weights: [1, -1] }, "weights", "entry 2 is -1"],
    [{ payoff: "worst", spots: new Array(21).fill(1), vols: 0.2 }, "spots", "limited to 20"],
    [{ payoff: "best", rank: 1 }, "rank", "applies only when payoff is basket or geometric"],
    [{ rank: 3 }, "rank", "at most the number of assets, 2"],
    [{ order: 1 }, "order", "there is no rank"],
    [{ weights: 0 }, "weights", "every entry is 0"],
    [{ type: "cal" }, "type", 'must be put, call or note, but is "cal". Did you mean call?'],
    [{ stirke: 1 }, "stirke", "Did you mean strike?"],
    [{ volatility: 0.2 }, "vols", "is given twice"],
    [{ correlation: undefined }, "correlation", "is required with 2 assets"],
    [{ correlation: 40 }, "correlation", "For 40% enter 0.4"],
    [{ correlation: matrix(1, 0.4, 0.5, 1) }, "correlation", "row 1, column 2 is 0.4 and row 2, column 1 is 0.5"],
    [{ correlation: matrix(0.09, 0.02, 0.02, 0.04) }, "correlation", "If this is a covariance"],
    [{ correlation: [[1, 0.4]] }, "correlation", "must be a 2 × 2 matrix"],
    [{ spots: [1, 1, 1], vols: 0.2, correlation: -0.6 }, "correlation", "eigenvalue is -0.2. SGNEARESTCORR"],
    [{ covariance: matrix(0.09, 0, 0, 0.04) }, "covariance", "in place of vols"],
    [{ ...BY_COVARIANCE, covariance: matrix(0.04, 0.05, 0.05, 0.04) }, "covariance", "eigenvalue is -0.01."],
    [{ ...BY_COVARIANCE, covariance: matrix(0, 0.01, 0.01, 0) }, "covariance", "eigenvalue is -0.01."],
    [{ ...BY_COVARIANCE, covariance: matrix(-0.04, 0, 0, 0.04) }, "covariance", "row 1, column 1 is -0.04"],
    [{ exerciseTimes: [0.5] }, "exerciseTimes", "applies only when exercise is bermudan, but it is european"],
    [{ exercise: "bermudan" }, "exerciseTimes", "is required"],
    [{ exercise: "bermudan", exerciseTimes: [0.5, 2] }, "exerciseTimes", "entry 2 is 2, but none may be after"],
    [
      { exercise: "american", method: "quadrature" },
      "method",
      "quadrature cannot price this trade. Use auto or combination",
    ],
    [{ level: 3, tolerance: 1e-4 }, "level", "in place of tolerance"],
    [{ level: 2.5 }, "level", "must be a whole number"],
    [{ tolerance: 0 }, "tolerance", "must be above 0"],
  ])("%#: %j", (change, term, words) => {
    const error = refusal({ ...TRADE, ...change });
    expect(error).toBeInstanceOf(PricingError);
    expect(error.term).toBe(term);
    expect(error.message).toContain(words);
  });
});

it("fills in the defaults and reads aliases", () => {
  const trade = validate({
    Type: "Put",
    spot: [1, 2],
    vol: 0.2,
    corr: 0.1,
    strike: 1,
    maturity: 1,
    rate: 0,
    model: "Black-Scholes",
  });
  expect(trade).toMatchObject({
    type: "put",
    weights: [0.5, 0.5],
    dividends: [0, 0],
    exercise: "european",
    model: "blackscholes",
  });
});

it("splits a covariance, singular or with a riskless asset", () => {
  expect(validate({ ...TRADE, ...BY_COVARIANCE, covariance: matrix(0.25, -0.125, -0.125, 0.0625) })).toMatchObject({
    vols: [0.5, 0.25],
    correlation: matrix(1, -1, -1, 1),
  });
  expect(validate({ ...TRADE, ...BY_COVARIANCE, covariance: matrix(0.25, 0, 0, 0) }).vols).toEqual([0.5, 0]);
});

it("averages asymmetry from rounding", () => {
  const { correlation } = validate({ ...TRADE, correlation: matrix(1, 0.3333, 0.3335, 1) });
  expect(correlation[0][1]).toBeCloseTo(0.3334, 12);
  expect(correlation[1][0]).toBe(correlation[0][1]);
});

it("sorts exercise times, drops repeats, and ends them with the maturity", () => {
  const { exerciseTimes } = validate({
    ...TRADE,
    maturity: 0.3,
    exercise: "bermudan",
    exerciseTimes: [0.2, 0.1, 0.2, 0.1 + 0.2],
  });
  expect(exerciseTimes).toEqual([0.1, 0.2, 0.3]);
});

it("answers any value for any term with a trade or a named error", () => {
  const names = fc.constantFrom(...TERMS.map((term) => term.name));
  fc.assert(
    fc.property(names, fc.anything({ withBigInt: true, withSparseArray: true }), (name, value) => {
      const error = refusal({ ...TRADE, [name]: value });
      expect(error === undefined || error instanceof PricingError, String(error)).toBe(true);
    }),
    { seed: 1, numRuns: 2000 },
  );
  for (const input of [null, undefined, 3, "put", []]) expect(refusal(input).term).toBe("trade");
});
