// Each model's parameters, found again from quotes that the product's transforms had no part in.
import { describe, expect, it } from "vitest";
import { calibrate } from "../../src/library.js";
import { fourier } from "../support/factor-oracles.js";
import { mellinPrice } from "../support/mellin.js";
import { expectClose } from "../support/pricing.js";
import { surfaceOf } from "../support/smiles.js";
import { seeded, seeds } from "../support/trades.js";

const MARKET = { spots: [100], rate: 0.03, dividends: 0.01 };
const [EXPIRIES, STRIKES] = [[0.25, 0.75, 2], [80, 90, 100, 110, 125]]; // prettier-ignore

const DRAWS = {
  heston: (b) => ({ v0: b(0.02, 0.2), kappa: b(0.3, 8), theta: b(0.02, 0.15), xi: b(0.2, 1.2), rho: b(-0.9, 0.5) }),
  schobelzhu: (b) => ({ y0: b(0.15, 0.4), kappa: b(0.5, 5), theta: b(0.1, 0.4), xi: b(0.1, 0.5), rho: b(-0.9, 0.5) }),
  kou: (b) => ({
    ...{ vols: b(0.15, 0.3), jumpIntensity: b(0.3, 4), jumpUpProbability: b(0.1, 0.7) },
    ...{ jumpUpRate: b(5, 20), jumpDownRate: b(3, 15) },
  }),
};

describe.each(Object.keys(DRAWS))("%s", (model) => {
  it.each(seeds(3))("is recovered from its own quotes, seed %i", (seed) => {
    const truth = DRAWS[model](seeded(seed).between);
    const quotes = surfaceOf(
      { ...MARKET, model, ...truth },
      model === "kou" ? mellinPrice : fourier,
      EXPIRIES,
      STRIKES,
    );
    const { terms, rmse, warnings } = calibrate({ ...MARKET, model, volSurface: quotes });
    expect(rmse).toBeLessThan(1e-7);
    for (const [name, value] of Object.entries(truth)) expectClose(terms[name], value, 1e-3);
    expect(warnings).toEqual([]);
  });
});
