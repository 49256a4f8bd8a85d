// The rows of a rate curve that lie past a trade's maturity, and still move its price.
import { expect, it } from "vitest";
import { greeks } from "../../src/library.js";

const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

it("counts the row that discounts a note's payment after its maturity", () => {
  const bond = { type: "note", spots: 100, vols: 0.3, maturity: 1, coupon: 0.08, knockIn: 0, barrierTimes: "maturity" };
  const rateCurve = [1, 2, 3].map((time) => [time, 0.03]);
  // Rate × time at 1.25 is 0.75 r(1) + 0.5 r(2).
  const value = 108 * Math.exp(-0.03 * 1.25);
  const { rhoByTime } = greeks({ ...bond, rateCurve, paymentTimes: 1.25 });
  expect(rhoByTime).toEqual(near([-0.75 * value, -0.5 * value, 0], 2));
});

it("counts the row that sets the forward of the next expiry of a surface", () => {
  const volSurface = [
    ["expiry", "strike", "vol"],
    ...[0.5, 1].flatMap((expiry) => [70, 85, 100, 115, 130].map((k) => [expiry, k, 0.25 - 0.15 * Math.log(k / 100)])),
  ];
  const rateCurve = [0.75, 1.5, 3].map((time) => [time, 0.03]);
  const { rho, rhoByTime } = greeks({
    type: "put",
    spots: 100,
    strike: 100,
    maturity: 0.75,
    volSurface,
    rateCurve,
    level: 1,
  });
  expect(rhoByTime[0] + rhoByTime[1]).toBeCloseTo(rho, 1);
  expect(rhoByTime[2]).toBe(0);
});
