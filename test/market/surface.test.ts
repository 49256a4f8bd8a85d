import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { calibrate, greeks, price } from "../../src/index.js";
import { forward } from "../../src/market/market.js";
import { agedMarket, nearByCurve, shiftedMarket } from "../../src/market/shifts.js";
import { impliedVols } from "../../src/market/surface/implied.js";
import { volAt } from "../../src/market/surface/slice.js";
import { localVolatility } from "../../src/market/surface/surface.js";
import { fitWarnings } from "../../src/terms/fit-warnings.js";
import { resolve } from "../../src/terms/resolve.js";
import { validate } from "../../src/terms/validate.js";
import { black, displacedSurface, displacedVol } from "../support/displaced.js";

const PUT = { type: "put", spots: [100], strike: 90, maturity: 1, rate: 0.04, dividends: 0.01 };
const forwardAt = (time) => 100 * Math.exp(0.03 * time);
const QUOTES = displacedSurface([0.24], (_, time) => forwardAt(time));
const marketOf = (volSurface, terms = {}) => resolve(validate({ ...PUT, volSurface, ...terms })).market;
const changed = (change) =>
  QUOTES.map((row, k) => (k ? [...row.slice(0, 3), change(row[3], row[1], (k - 1) % 11)] : row));

function localVol(market, time, spot) {
  const { slice, forward } = localVolatility(market, 0, time);
  return volAt(slice, Math.log(spot / forward));
}

it("fits a shifted row again from its own expiry to the trade's last, whatever was asked before", () => {
  const market = marketOf(QUOTES);
  const times = market.surfaces[0].smiles.map(({ time }) => time);
  const row = { pillar: times[1] };
  const slicesOf = ({ surfaces }) => surfaces[0].fit.slices;
  const [short, long, again] = [times[1], 10, times[1]].map((until) => nearByCurve(market, "vols", row, until)(5e-4));
  expect(slicesOf(short).map((slice, k) => slice === slicesOf(market)[k])).toEqual([...times, 10].map((_, k) => k !== 1)); // prettier-ignore
  expect(slicesOf(again)).toEqual(slicesOf(short));
  const afresh = shiftedMarket(market, "vols", 5e-4, row);
  for (const time of [...times, 10]) expect(localVol(long, time - 0.01, 95)).toBeCloseTo(localVol(afresh, time - 0.01, 95), 5); // prettier-ignore
});

describe("the fit of a displaced lognormal's quotes", () => {
  const market = marketOf(QUOTES);

  it.each([0.02, 0.3, 0.75, 2, 3])("has its local volatility at %d years", (time) => {
    for (const distance of [-2, -1, 0, 1, 1.5]) {
      const moneyness = Math.exp(distance * 0.24 * Math.sqrt(Math.min(time, 0.5)));
      const exact = (0.24 * (moneyness + 1)) / (2 * moneyness);
      expect(Math.abs(localVol(market, time, moneyness * forwardAt(time)) - exact)).toBeLessThan(1e-3);
    }
  });

  it.each([0.01, 0.17, 0.5, 1.2, 2.1])("has its implied volatilities between the quotes, at %d years", (time) => {
    const moneyness = [-2.6, -1.1, 0.01, 0.4, 1.9].map((distance) => Math.exp(distance * 0.24 * Math.sqrt(time)));
    const strikes = moneyness.map((share) => share * forwardAt(time));
    impliedVols(market, 0, time, strikes).forEach((vol, k) => {
      expect(Math.abs(vol - displacedVol(0.24, 1, moneyness[k], time))).toBeLessThan(1e-4);
    });
  });

  it("warns of nothing", () => expect(fitWarnings(market, undefined)).toEqual([]));

  it("keeps local volatility fixed in the calendar and by price as time passes", () => {
    expect(localVol(agedMarket(market, 0.2), 0.15, 80)).toBe(localVol(market, 0.35, 80));
  });

  it("gives finite volatilities at any strike and time", () => {
    for (const time of [1e-6, 1, 100]) {
      for (const vol of impliedVols(market, 0, time, [1e-6, 1, 100, 1e4, 1e12]))
        expect(vol > 0.1 && vol < 1).toBe(true);
    }
  });
});

it("takes quotes to be on the forward after all cash dividends, also those past the trade's maturity", () => {
  const cashDividends = [[0.3, 4], [1.2, 5]]; // prettier-ignore
  const whole = resolve(validate({ ...PUT, maturity: 3, vols: 0.2, cashDividends })).market;
  const volSurface = displacedSurface([0.24], (_, time) => forward(whole, 0, time));
  const market = marketOf(volSurface, { cashDividends, maturity: 1.1 });
  expect(localVol(market, 1.05, forward(whole, 0, 1.05))).toBeCloseTo(0.24, 3);
});

it("is exactly the volatility curve if the quotes have no skew", () => {
  const market = marketOf([["expiry", 90, 110], [1, 0.2, 0.2], [2, 0.3, 0.3]]); // prettier-ignore
  expect(localVol(market, 0.5, 70)).toBeCloseTo(0.2, 14);
  expect(localVol(market, 1.5, 150)).toBeCloseTo(Math.sqrt(2 * 0.3 ** 2 - 0.2 ** 2), 14);
  expect(localVol(market, 9, 100)).toBeCloseTo(0.3, 14);
});

it.each([
  // An even chance of 10% up or down within the week, on top of 30% a year.
  ["a frown before an event", 7 / 365, [80, 90, 100, 110, 120], [0.5041, 0.7316, 0.9079, 0.7121, 0.5262]],
  ["a lone quote far down a wing", 0.25, [50, 90, 95, 100, 105], [0.45, 0.21, 0.205, 0.2, 0.197]],
])("returns %s", (_, time, strikes, vols) => {
  const market = marketOf([["expiry", ...strikes], [time, ...vols]]); // prettier-ignore
  impliedVols(market, 0, time, strikes).forEach((vol, k) => expect(vol).toBeCloseTo(vols[k], 3));
});

describe("quotes that no model returns", () => {
  it.each([
    [6, 1.35],
    [6, 0.8],
    [3, 10],
    [2, 0.1],
    [0, 10],
    [10, 2],
  ])(
    // prettier-ignore
    "name a slip in quote %d, times %d, and no other quote",
    (place, factor) => {
      const market = marketOf(changed((vol, time, k) => (time === 0.5 && k === place ? factor * vol : vol)));
      const [warning, ...others] = fitWarnings(market, undefined);
      expect(warning).toMatch(/^volSurface: the fit misses a quote by over half a point: expiry 0.5, strike /);
      expect(warning).toContain(String(Number(QUOTES[34 + place][2].toPrecision(6))));
      expect(others).toEqual([]);
      expect(impliedVols(market, 0, 0.5, [forwardAt(0.5)])[0]).toBeCloseTo(displacedVol(0.24, 1, 1, 0.5), 3);
    },
  );

  it("blame a low quote on a steep skew, not the neighbour that it makes a peak", () => {
    const volSurface = [["expiry", 70, 80, 90, 100, 110, 120, 130], [2, 0.31, 0.288, 0.268, 0.215, 0.235, 0.223, 0.215]]; // prettier-ignore
    expect(fitWarnings(marketOf(volSurface), undefined)).toEqual([
      expect.stringMatching(/misses a quote by over half a point: expiry 2, strike 100 is 21.5%, fitted 25/),
    ]);
    expect(calibrate({ spots: [100], rate: 0.04, model: "heston", volSurface }).warnings[0]).toMatch(
      /21.5% at expiry 2 may be/,
    );
  });

  it("bend where total variance falls, say where, and still price", () => {
    const volSurface = changed((vol, time) => (time === 1 ? 0.6 * vol : vol));
    const { price: value, warnings } = price({ ...PUT, volSurface, tolerance: 1e-3 });
    expect(warnings).toEqual([expect.stringMatching(/misses \d+ quotes by over half a point: expiry 1, /)]);
    // The least variance at one year is that of the half year before.
    const moneyness = 90 / forwardAt(1);
    const least = Math.exp(-0.04) * black(-1, forwardAt(1), 90, displacedVol(0.24, 1, moneyness, 0.5) * Math.sqrt(0.5));
    expect(Math.abs(value - least)).toBeLessThan(0.15);
  });

  it("leave local volatility positive and finite, and prices free of arbitrage, whatever they are", () => {
    const vols = fc.array(fc.double({ min: 0.05, max: 1.5, noNaN: true }), { minLength: 15, maxLength: 15 });
    const strikes = Array.from({ length: 13 }, (_, k) => 70 + 5 * k);
    const property = fc.property(vols, (all) => {
      const rows = [0.1, 0.5, 0.6].map((time, k) => [time, ...all.slice(5 * k, 5 * k + 5)]);
      const market = marketOf([["expiry", 80, 90, 100, 110, 120], ...rows], { rate: 0, dividends: 0 });
      let before = strikes.map(() => 0);
      for (const time of [0.05, 0.3, 0.55, 4]) {
        for (const spot of [1e-3, 60, 100, 140, 1e5])
          expect(Math.abs(Math.log(localVol(market, time, spot)))).toBeLessThan(7);
        const calls = impliedVols(market, 0, time, strikes).map((vol, k) =>
          black(1, 100, strikes[k], vol * Math.sqrt(time)),
        );
        calls.forEach((call, k) => expect(call).toBeGreaterThan(before[k] - 1e-3));
        calls.slice(2).forEach((call, k) => expect(call - 2 * calls[k + 1] + calls[k]).toBeGreaterThan(-1e-3));
        before = calls;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 12, endOnFailure: true });
  });
});

describe("a vanilla's Greeks on a smile", () => {
  const [, time, strike, vol] = QUOTES[1 + 4 * 11 + 5];
  const value = (spot, own) =>
    Math.exp(-0.04 * time) * black(-1, (spot / 100) * forwardAt(time), strike, own * Math.sqrt(time));
  const volAtSpot = {
    strike: () => vol,
    moneyness: (spot) => displacedVol(0.24, 1, (100 * strike) / spot / forwardAt(time), time),
  };

  it.each(["strike", "moneyness"])("follow sticky %s", (sticky) => {
    const found = greeks({ ...PUT, strike, maturity: time, volSurface: QUOTES, sticky });
    const [down, own, up] = [99.9, 100, 100.1].map((spot) => value(spot, volAtSpot[sticky](spot)));
    const vega = (value(100, vol + 1e-4) - value(100, vol - 1e-4)) / 2e-4;
    expect(found.delta[0]).toBeCloseTo((up - down) / 0.2, 3);
    expect(found.gamma[0][0] / ((up - 2 * own + down) / 0.01)).toBeCloseTo(1, 2);
    expect(found.vega[0] / vega).toBeCloseTo(1, 2);
    found.vegaByTime.forEach((row, k) => expect(row / vega).toBeCloseTo(k === 4 ? 1 : 0, 2));
  });
});
