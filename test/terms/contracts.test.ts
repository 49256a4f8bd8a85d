// How the terms of notes, Asians, digitals and barriers are read. Expected events are worked out by hand.
import { describe, expect, it } from "vitest";
import { greeks, price } from "../../src/library.js";
import { eventsOf } from "../../src/products/product.js";
import { resolve } from "../../src/terms/resolve.js";
import { validate } from "../../src/terms/validate.js";
import { warningsOf } from "../../src/terms/warnings.js";

const MARKET = { spots: [49, 200], vols: [0.3, 0.2], correlation: 0.5, rate: 0.03, maturity: 1 };
// prettier-ignore
const NOTE = {
  ...MARKET, type: "Phoenix", observationTimes: "quarterly", coupon: 0.02, couponBarrier: 0.7, memory: true,
  autocallBarrier: 1, knockIn: 0.6, barrierTimes: "maturity",
};
const PUT = { ...MARKET, type: "put", strike: 120 };
const DATED = { valuationDate: "2027-03-15", maturity: "2027-09-15", initialSpots: [50, 210] };
const DATES = ["2026-12-15", "2027-03-15", "2027-06-15", "2027-09-15"];

const productOf = (terms) => resolve(validate(terms)).product;
const column = (terms, kind, key = "time") => eventsOf(productOf(terms), kind).map((event) => event[key]);
const warnings = (terms, worth = 99) => warningsOf(validate(terms), { price: worth, error: 0 });

describe("a note", () => {
  it("is on the worst share of the spots before any shift", () => {
    expect(productOf({ ...NOTE, maturity: 0.25, principal: 1000, spotShift: -0.1 })).toStrictEqual({
      underlying: { kind: "worst", weights: [1 / 49, 1 / 200] },
      payoff: { kind: "note", direction: -1, strike: 1, principal: 1000, maturityCoupon: 0, paymentTime: 0.25 },
      maturity: 0.25,
      // prettier-ignore
      events: [
        { kind: "knockIn", side: -1, level: 0.6, time: 0.25, isContinuous: false },
        { kind: "observation", time: 0.25, isContinuous: false, coupon: 0.02, couponBarrier: 0.7, autocallBarrier: 1, paymentTime: 0.25 },
        { kind: "exercise", time: 0.25, isContinuous: false },
      ],
      state: { isKnockedIn: false, unpaidCoupons: 0 },
      notional: 1000,
    });
  });

  it("drops the entries of past observations and of today's", () => {
    const terms = {
      ...NOTE,
      ...DATED,
      observationTimes: DATES,
      autocallBarrier: [1, 0.95, null, 0.85],
      paymentTimes: "5D",
    };
    expect(column(terms, "observation")).toEqual([92 / 365, 184 / 365]);
    expect(column(terms, "observation", "autocallBarrier")).toEqual([undefined, 0.85]);
    expect(column(terms, "observation", "paymentTime")[1]).toBeCloseTo(189 / 365, 14);
  });

  it("makes times that agree to rounding equal", () => {
    const terms = { ...NOTE, observationTimes: [1 / 3, 0.999999999999], barrierTimes: [0.333333333333, 1] };
    expect(column(terms, "knockIn")).toEqual([1 / 3, 1]);
    expect(column(terms, "observation")).toEqual([1 / 3, 1]);
  });

  it("may be watched daily for ten years", () => {
    expect(column({ ...NOTE, maturity: 10, barrierTimes: "daily" }, "knockIn")).toHaveLength(2520);
    expect(column({ ...NOTE, ...DATED, maturity: "10Y", barrierTimes: "daily" }, "knockIn")).toHaveLength(
      521 * 5 + 4 + 1,
    ); // The maturity is a Sunday.
  });

  it.each([
    [{ barrierTimes: "American" }, true],
    [{ barrierTimes: [0, 0.5] }, true],
    [{ barrierTimes: "daily" }, false],
    [{ barrierTimes: "European" }, false],
    [{ barrierTimes: "daily", knockedIn: "Yes" }, true],
    [{ barrierTimes: "daily", days: 2 }, true],
  ])("at its knock-in, with %j, is knocked in: %s", (changes, isKnockedIn) => {
    const product = productOf({ ...NOTE, spotShift: [-0.4, 0], ...changes });
    expect(product.state.isKnockedIn).toBe(isKnockedIn);
    expect(eventsOf(product, "knockIn").length === 0).toBe(isKnockedIn);
  });

  it("remembers the coupons that it misses as days pass, and forgets those that it pays", () => {
    const unpaid = (spotShift) => productOf({ ...NOTE, unpaidCoupons: 0.04, spotShift, days: 200 }).state.unpaidCoupons;
    expect(unpaid(-0.35)).toBeCloseTo(0.08, 14);
    expect(unpaid(-0.3)).toBe(0);
  });
});

describe("an option", () => {
  it("puts past fixings into its strike, and those that days pass too", () => {
    const asian = { ...PUT, averageTimes: [-0.5, 0, 0.5, 1], pastAverage: 100 };
    expect(productOf(asian).payoff.strike).toBe(95);
    expect(column(asian, "fixing")).toEqual([0, 0.5, 1]);
    expect(productOf({ ...asian, days: 200 }).payoff.strike).toBe(95 - 124.5 / 2);
    expect(column({ ...asian, days: 200 }, "fixing", "share")).toEqual([0.25]);
  });

  it("stays knocked out once days have passed over a barrier date", () => {
    const terms = { ...PUT, barrierType: "up-out", barrier: 130, barrierTimes: [0.5, 1], days: 200 };
    expect(column(terms, "knockOut")).toEqual([expect.closeTo(165 / 365, 14)]);
    expect(column({ ...terms, spotShift: 0.1 }, "knockOut")).toEqual([0]);
  });

  it.each([
    ["basket", "european"],
    ["worst", "european"],
    ["geometric", "european"],
    ["geometric", "american"],
  ])("on the %s of its performances, %s, is the option on rescaled spots", (payoff, exercise) => {
    const terms = { ...PUT, payoff, exercise, level: 3 };
    const shares = greeks({ ...terms, initialSpots: [50, 160], strike: 1.1, principal: 1000 });
    const plain = greeks({ ...terms, spots: [980, 1250], strike: 1100 });
    expect(shares.notional).toBe(1000);
    expect(shares.price).toBeCloseTo(plain.price, 6);
    for (const name of ["cashDelta", "cashGamma", "vega"]) expect(shares[name][1]).toBeCloseTo(plain[name][1], 4);
    expect(shares.theta).toBeCloseTo(plain.theta, 4);
  });

  it("on one asset has its barrier as a share of the initial spot", () => {
    const one = { type: "put", vols: 0.2, rate: 0.03, maturity: 1, barrierType: "down-in", level: 3 };
    const shares = price({ ...one, spots: 45, initialSpots: 50, strike: 1, barrier: 0.7 });
    expect(shares.price).toBeCloseTo(price({ ...one, spots: 90, strike: 100, barrier: 70 }).price, 6);
  });
});

it.each([
  [{ ...NOTE, knockIn: 60 }, /^knockIn: .*For 60% enter 0.6/],
  [{ ...NOTE, autocallBarrier: [1, 1, 95, 1] }, /^autocallBarrier: entry 3 .*For 95% enter 0.95/],
  [{ ...NOTE, coupon: 2.5 }, /^coupon: .*For 2.5% enter 0.025/],
  [{ ...NOTE, strike: 100 }, /^strike: .*For 100% enter 1/],
  [{ ...NOTE, couponBarrier: [0.7, 0.7, 0.7] }, /^couponBarrier: has 3 entries, but there are 4/],
  [{ ...NOTE, barrierTimes: undefined }, /^barrierTimes: is required/],
  [{ ...NOTE, barrierTimes: "often" }, /^barrierTimes: must be times, or continuous, daily/],
  [{ ...NOTE, barrier: 0.6 }, /^barrier: .*A note's barrier is knockIn/],
  [{ ...NOTE, exercise: "american" }, /^exercise: .*barrierTimes/],
  [{ ...NOTE, memory: false, unpaidCoupons: 0.02 }, /^unpaidCoupons: .*memory/],
  [{ ...NOTE, paymentTimes: [0.3, 0.4, 0.8, 1] }, /^paymentTimes: entry 2 is 0.4, but must not be before/],
  [{ ...NOTE, observationTimes: [0.5, 0.5, 1] }, /^observationTimes: entry 2 repeats/],
  [{ ...NOTE, days: 100 }, /^days: .*the note is called in 91.25/],
  [{ ...NOTE, days: 50, callTimes: 0.1 }, /^days: .*the issuer may call/],
  [{ ...PUT, coupon: 0.02 }, /^coupon: applies only when type is note/],
  [{ ...PUT, principal: 1000 }, /^principal: .*initialSpots/],
  [{ ...PUT, averageTimes: [-0.1, 1] }, /^pastAverage: is required/],
  [{ ...PUT, averageTimes: [-0.1, 1], pastAverage: 0 }, /^pastAverage: the value is blank or 0/],
  [{ ...PUT, averageTimes: "monthly", pastAverage: 110 }, /^pastAverage: .*List the times/],
  [{ ...PUT, initialSpots: 100, strike: 1, barrierType: "down-in", barrier: 60 }, /^barrier: .*For 60% enter 0.6/],
])("refuses slip %#", (terms, message) => expect(() => productOf(terms)).toThrow(message));

it.each([
  [{ ...NOTE, coupon: 0.08 }, /^coupon: .*32% a year. For 8% a year enter 0.02/],
  [{ ...NOTE, observationTimes: "semiannual", coupon: 0.1 }, /^coupon: .*enter 0.05/, 112],
  [{ ...NOTE, knockIn: 0.006 }, /^knockIn: .*0.6% of/],
  [{ ...NOTE, initialSpots: [100, 200], barrierTimes: "continuous" }, /^knockIn: .*at 49%, so .* already knocked in/],
  [{ ...NOTE, initialSpots: [100, 200], barrierTimes: "daily" }, /^knockIn: .*set knockedIn/],
  [{ ...NOTE, initialSpots: 1 }, /^initialSpots: /],
  [{ ...NOTE, weights: 1000 }, /^weights: .*position/],
  [{ ...NOTE, observationTimes: "3M" }, /^observationTimes: .*one time/],
  [{ ...NOTE, observationTimes: [-0.5, 0.5] }, /^initialSpots: is missing/],
  [{ ...NOTE, ...DATED, observationTimes: DATES, maturity: "2027-09-22" }, /^maturity: is 7 days after/],
  [{ ...NOTE, ...DATED, autocallBarrier: [1, 1, 0.9, 0.8] }, /^autocallBarrier: .*first 2 are taken as past/],
  [{ ...NOTE, coupon: [0.02, 0, 0, 0] }, /^coupon: the last 3 /],
  [{ ...PUT, barrierType: "down-in", barrier: 0.6 }, /^barrier: .*For 60% of it enter 74.7/],
  [{ ...PUT, averageTimes: [-0.1, 1], pastAverage: 1.02 }, /^pastAverage: /],
  [{ ...NOTE, unpaidCoupons: 2 }, /^unpaidCoupons: .*200% of principal.*not their number/],
  [{ ...NOTE, maturityCoupon: 1.1 }, /^maturityCoupon: .*110% of principal/],
  [{ ...NOTE, ...DATED, observationTimes: DATES, autocallBarrier: 0.95 }, /^autocallBarrier: .*at 95.24%.*not called/],
  [{ ...PUT, initialSpots: [50, 210], strike: 1, principal: 1e6, payout: 0.08 }, /^payout: .*For 8% .* enter 80000/],
  [
    { ...PUT, initialSpots: [50, 210], strike: 1, barrierType: "down-out", barrier: 0.6, rebate: 0.02 },
    /^rebate: .*enter 2\./,
  ],
])("warns of slip %#", (terms, message, worth) => {
  expect(warnings(terms, worth)).toEqual([expect.stringMatching(message)]);
});

it.each([
  NOTE,
  { ...NOTE, payoff: "basket", coupon: 0.05, barrierTimes: "continuous" },
  { ...NOTE, knockIn: 1, autocallBarrier: undefined },
  { ...NOTE, coupon: [0.08, 0.16, 0.24, 0.32], couponBarrier: 1, autocallBarrier: [0, 1, 1, 0] },
  { ...NOTE, ...DATED, observationTimes: DATES, initialSpots: [250, 200] },
  { ...PUT, initialSpots: [50, 210], strike: 1, payoff: "worst", barrierType: "down-in", barrier: 0.6 },
  { ...PUT, barrierType: "down-out", barrier: 80, barrierTimes: "monthly" },
  { ...PUT, initialSpots: [50, 210], strike: 1, payout: 1 },
  { ...PUT, initialSpots: [50, 210], strike: 1, principal: 1, payout: 0.08 },
])("warns of nothing in ordinary trade %#", (terms) => expect(warnings(terms)).toEqual([]));
