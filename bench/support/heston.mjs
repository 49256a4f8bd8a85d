// The Heston call and the made-up surface that the Fourier benchmarks share.
export const CALL = { type: "call", spots: [100], strike: 100, maturity: 1, rate: 0.05 };
export const HESTON = { model: "heston", v0: 0.04, kappa: 1.5, theta: 0.06, xi: 0.5, rho: -0.7 };

const DAYS = [13, 41, 75, 165, 256, 345, 524, 703];
const STRIKES = Array.from({ length: 13 }, (_, k) => 76 + 4 * k);

/** Gatheral and Jacquier's (2014) SSVI, with an inverted term structure. No model here fits it exactly. */
function volAt(time, strike) {
  const variance = 0.065 * time - 0.01 * Math.expm1(-8 * time);
  const x = (0.9 * (Math.log(strike / 100) - CALL.rate * time)) / Math.sqrt(variance);
  const rho = -0.5;
  return Math.sqrt((variance * (1 + rho * x + Math.sqrt((x + rho) ** 2 + 1 - rho ** 2))) / (2 * time));
}

/** 104 quotes. */
export const MARKET = {
  spots: CALL.spots,
  rate: CALL.rate,
  volSurface: [
    ["expiry", ...STRIKES],
    ...DAYS.map((days) => [days / 365, ...STRIKES.map((strike) => Number(volAt(days / 365, strike).toFixed(4)))]),
  ],
};
