// Calibration, on quotes that the product's transforms had no part in.
import { describe, expect, it } from "vitest";
import { calibrate, price } from "../../src/library.js";
import { leastSquares } from "../../src/math/least-squares.js";
import { fourier } from "../support/factor-oracles.js";
import { expectClose } from "../support/pricing.js";
import { impliedVol, surfaceOf } from "../support/smiles.js";
import { seeded } from "../support/trades.js";

const MARKET = { spots: [100], rate: 0.03, dividends: 0.01 };
const [EXPIRIES, STRIKES] = [[0.25, 0.75, 2], [80, 90, 100, 110, 125]]; // prettier-ignore
const HESTON = { model: "heston", v0: 0.05, kappa: 2, theta: 0.07, xi: 0.6, rho: -0.6 };
const volSurface = surfaceOf({ ...MARKET, ...HESTON }, fourier, EXPIRIES, STRIKES);
const QUOTED = { ...MARKET, model: "heston", volSurface };
const CALL = { type: "call", strike: 95, maturity: 1.5 };

function expectParameters(found, expected) {
  for (const [name, value] of Object.entries(expected)) expectClose(found[name], value, 1e-4);
}

it("reports the misses of noisy quotes truly, and no parameter can lessen them", () => {
  const { normal } = seeded(5);
  const noisy = volSurface.map((row, i) => row.map((cell, j) => (i && j ? cell + 0.004 * normal() : cell)));
  const { terms, rmse, worst, quotes } = calibrate({ ...QUOTED, volSurface: noisy });
  const volsUnder = (model) =>
    surfaceOf(model, fourier, EXPIRIES, STRIKES)
      .slice(1)
      .flatMap((row) => row.slice(1));
  const missesUnder = (model) => volsUnder(model).map((vol, k) => vol - quotes[k].vol);
  expect(quotes[6]).toMatchObject({ asset: 1, expiry: 0.75, strike: 90, vol: noisy[2][2] });
  const misses = missesUnder(terms);
  expectClose(
    quotes.map(({ fitted, vol }) => fitted - vol),
    misses,
    1e-5,
  );
  expectClose([rmse, worst], [Math.hypot(...misses) / Math.sqrt(15), Math.max(...misses.map(Math.abs))], 1e-5);
  for (const name of ["v0", "kappa", "theta", "xi", "rho"]) {
    for (const factor of [0.998, 1.002])
      expect(Math.hypot(...missesUnder({ ...terms, [name]: factor * terms[name] }))).toBeGreaterThan(
        Math.hypot(...misses),
      );
  }
});

it("gives terms that price, with or without the contract that came with them", () => {
  const expected = fourier({ ...MARKET, ...HESTON, ...CALL });
  const { terms } = calibrate(QUOTED);
  const again = { ...QUOTED, ...CALL, sticky: "moneyness", "vol of vol": 3, y0: 1, tolerance: 1e-6 };
  for (const trade of [{ ...terms, ...CALL }, { ...QUOTED, ...terms, ...CALL }, calibrate(again).terms])
    expect(price(trade).price).toBeCloseTo(expected, 6);
});

it("fits on the quotes' forwards, with cash dividends and shifts counted once", () => {
  const market = { ...QUOTED, cashDividends: [[0.5, 3]], spotShift: 0.02, volShift: 0.01 };
  const { terms, quotes } = calibrate(market);
  expect(terms.dividendModel).toBe("proportional");
  const { expiry: maturity, strike, vol, fitted } = quotes[13];
  expect(vol).toBeCloseTo(volSurface[3][4] + 0.01, 12);
  const option = { type: "call", strike, maturity };
  const spots = [102 - 3 * Math.exp(-0.01)];
  expect(impliedVol({ ...MARKET, ...option, spots }, price({ ...terms, ...option }).price)).toBeCloseTo(fitted, 7);
});

it("fits each of several assets, which need no correlation", () => {
  const other = { ...HESTON, v0: 0.1, xi: 0.9, rho: 0.2 };
  const grids = [volSurface, surfaceOf({ ...MARKET, ...other, spots: [105] }, fourier, EXPIRIES, STRIKES)];
  const list = grids.flatMap((grid, i) =>
    grid.slice(1).flatMap(([time, ...vols]) => vols.map((vol, k) => [i + 1, time, STRIKES[k], vol])),
  );
  const found = calibrate({
    ...QUOTED,
    spots: [100, 105],
    volSurface: [["asset", "expiry", "strike", "vol"], ...list],
  });
  expectParameters(found.terms, { v0: [0.05, 0.1], kappa: [2, 2], xi: [0.6, 0.9], rho: [-0.6, 0.2] });
  expect(found.quotes.map(({ asset }) => asset)).toEqual(list.map(([asset]) => asset));
});

it("gives each picked asset its own parameters, in whatever order it is picked", () => {
  const other = surfaceOf({ ...MARKET, ...HESTON, v0: 0.1 }, fourier, EXPIRIES, STRIKES);
  const market = {
    ...MARKET,
    names: ["A", "B"],
    spots: [100, 100],
    "volSurface[A]": volSurface,
    "volSurface[B]": other,
  };
  const { terms } = calibrate({ ...market, model: "heston", assets: "B, A", correlation: 0 });
  const expected = fourier({ ...MARKET, ...HESTON, ...CALL, v0: 0.1 });
  expect(price({ ...market, ...terms, ...CALL, weights: [1, 0] }).price).toBeCloseTo(expected, 2);
});

it("gives a currency's rate as the model's yield", () => {
  const { terms } = calibrate({ ...QUOTED, dividends: undefined, foreignRate: 0.01 });
  expect(price({ ...terms, ...CALL }).price).toBeCloseTo(fourier({ ...MARKET, ...HESTON, ...CALL }), 6);
});

describe("says so", () => {
  const withVols = (volOf) => volSurface.map((row, i) => row.map((cell, j) => (i && j ? volOf(i, j) : cell)));

  it.each(["heston", "schobelzhu", "kou"])("and still fits, when %s is given a flat surface", (model) => {
    const { terms, rmse } = calibrate({ ...MARKET, model, volSurface: withVols(() => 0.2) });
    expect(rmse).toBeLessThan(1e-5);
    expect(impliedVol({ ...MARKET, ...CALL }, price({ ...terms, ...CALL }).price)).toBeCloseTo(0.2, 4);
  });

  it.each([
    [volSurface.slice(0, 2), /^volSurface: there is one expiry, which is too few to determine kappa and theta/],
    [volSurface.map((row) => row.slice(0, 3)), /^volSurface: no expiry has 3 strikes/],
    // A frown, which no random volatility has.
    [withVols((_, j) => 0.45 - 0.03 * j - 0.007 * j * j), /^theta: the fit ends on its upper bound, 1.96/],
    [withVols((i, j) => 0.2 + 0.1 * ((i + j) % 2)), /^model: heston fits the quotes poorly/],
  ])("of quotes %#", (quotes, message) => {
    const { terms, warnings } = calibrate({ ...QUOTED, volSurface: quotes });
    expect(warnings).toContainEqual(expect.stringMatching(message));
    expect(price({ ...terms, ...CALL }).converged).toBe(true);
  });

  it.each([
    [
      { volSurface: volSurface.slice(0, 3).map((row) => row.slice(0, 3)) },
      /^volSurface: has 4 quotes, but heston has 5/,
    ],
    [{ volSurface: undefined, vols: 0.2 }, /^volSurface: is required to calibrate/],
    [{ model: undefined }, /^model: is missing, but must be heston, schobelzhu or kou/],
    [{ model: "localvol" }, /^model: is localvol, .* needs no calibration/],
    [{ rate: undefined }, /^rate: is required/],
    [{ foreignRate: 0.02 }, /^foreignRate: stands in place of dividends/],
    [{ strik: 1 }, /Did you mean strike/],
  ])("by refusing %j", (change, message) => expect(() => calibrate({ ...QUOTED, ...change })).toThrow(message));
});

it.each([
  [2, [1, 1]],
  [0.5, [0.5, 0.25]],
])("least squares follows Rosenbrock's valley up to a bound of %s", (most, expected) => {
  const residualsAt = ([x, y]) => ({ values: [10 * (y - x * x), 1 - x], jacobian: () => [[-20 * x, 10], [-1, 0]] }); // prettier-ignore
  const box = { lower: [-2, -2], upper: [most, 2] };
  expectClose(
    leastSquares(residualsAt, [-1.2, 1], box, { gain: 1e-14, misfit: 1e-12, mostSteps: 100 }).at,
    expected,
    1e-6,
  );
});
