import { describe, expect, it } from "vitest";
import { greeks, price } from "../../src/index.js";
import { impliedVols } from "../../src/market/surface/implied.js";
import { black, displacedSurface, displacedVol, EXPIRIES, volOf } from "../support/displaced.js";
import { expectClose, expectWithin } from "../support/pricing.js";
import { resolved } from "../support/resolved.js";
import { raggedSurface } from "../support/smile-trades.js";

const STILL = { rate: 0, method: "combination" } as const;
const DISPLACED = { ...STILL, spots: [100], volSurface: displacedSurface([0.24], () => 100) };
/** With a slice of next to no volatility, between 0.3 and 0.55 years. */
const RAGGED = { ...STILL, spots: [100], volSurface: raggedSurface(1, 1, true) };

describe("vanillas on the local-volatility grids", () => {
  it.each([
    [0.04, 92],
    [0.55, 75],
    [0.55, 112],
    [3, 130],
  ])("return the fit's implied volatility at %s years and %s", (maturity, strike) => {
    const put = { ...RAGGED, type: "put", strike, maturity } as const;
    const [fitted] = impliedVols(resolved(put).market, 0, maturity, [strike]);
    expect(Math.abs(volOf(price(put).price, -1, 100, strike, maturity) - fitted)).toBeLessThan(2e-5);
  });

  const [strike, maturity] = [100 * Math.exp(-0.75 * 0.24 * Math.sqrt(0.5)), 0.5];
  const volAt = (moneyness) => displacedVol(0.24, 1, moneyness, maturity);
  const put = (spot, vol = volAt(strike / 100)) => black(-1, spot, strike, vol * Math.sqrt(maturity));

  it("have Black's Greeks at their quote, and all their vega at its expiry", () => {
    const found = greeks({ ...DISPLACED, type: "put", strike, maturity });
    const vega = (put(100, volAt(strike / 100) + 1e-5) - put(100)) / 1e-5;
    expectClose(found.delta[0], (put(100.01) - put(99.99)) / 0.02, 2e-3);
    expectClose(found.gamma[0][0], (put(100.01) - 2 * put(100) + put(99.99)) / 1e-4, 5e-3);
    expectClose(found.vega[0], vega, 2e-3);
    expect(found.vegaByTime).toHaveLength(EXPIRIES.length);
    EXPIRIES.forEach((time, k) => expect(found.vegaByTime[k] / vega).toBeCloseTo(Number(time === maturity), 2));
  });

  it("carry the smile along with the spot if it sticks to moneyness", () => {
    const { delta } = greeks({ ...DISPLACED, type: "put", strike, maturity, sticky: "moneyness" });
    expectClose(delta[0], (put(100.01, volAt(strike / 100.01)) - put(99.99, volAt(strike / 99.99))) / 0.02, 2e-3);
  });

  it("give an exchange of two displaced assets Margrabe's price", () => {
    const market = {
      ...STILL,
      spots: [100, 100],
      volSurface: displacedSurface([0.24, 0.3], () => 100),
      correlation: 0.5,
    };
    const margrabe = black(1, 200, 200, Math.sqrt(0.24 ** 2 + 0.3 ** 2 - 0.24 * 0.3) / 2);
    expectWithin(price({ ...market, type: "call", weights: [1, -1], strike: 0, maturity: 1 }), margrabe, 1e-3);
  });
});
