// Fourier inversion on one thread: a call and its Greeks under each model, and the fit of each to 104 quotes. Errors are
// shares of notional. Run it alone with `node bench/fourier.mjs` after `npm run build:library`.
import { calibrate, greeks, price } from "../lib/index.js";
import { CALL, HESTON, MARKET } from "./support/heston.mjs";
import { milliseconds, share, timed } from "./support/timing.mjs";

const MODELS = [
  HESTON,
  { model: "schobelzhu", y0: 0.2, kappa: 2, theta: 0.25, xi: 0.3, rho: -0.6 },
  { model: "kou", vols: 0.2, jumpIntensity: 1, jumpUpProbability: 0.4, jumpUpRate: 9, jumpDownRate: 5 },
];

console.table(
  MODELS.map((terms) => {
    const [{ model }, trade] = [terms, { ...CALL, ...terms }];
    const [priced, risk] = [price, greeks].map((compute) => timed(() => compute(trade)));
    const fit = timed(() => calibrate({ ...MARKET, model }));
    return {
      model,
      "price ms": milliseconds(priced.ms),
      error: share(priced.result.error, priced.result.notional),
      nodes: priced.result.steps[0].points,
      "Greeks ms": milliseconds(risk.ms),
      "calibration ms": milliseconds(fit.ms),
      misfit: Number(fit.result.rmse.toFixed(6)),
    };
  }),
);
