// An exchange rate with two Gaussian short rates, under the domestic measure (Reisinger and Wittum 2007, §1.2.1):
//
//   dX/X = (r_d − r_f) dt + σ dW,   dr_d = κ_d(θ_d − r_d) dt + η_d dW_d,   dr_f = (κ_f(θ_f − r_f) − ρ_Xf σ η_f) dt + η_f dW_f.
//
// The paper's (8) has the other sign for the last drift. The axes are log X, r_d and r_f.
import { decayed, driftOf, logPriceAxis, meanAt, overLife, revertingAxis, sampleTimes } from "./axes.js";
import { curvature, type DynamicsOf, type ModelParameters, pairs, slope, term, times } from "./model.js";

const [PRICE, DOMESTIC, FOREIGN] = [0, 1, 2];
const itself = (rate: number) => rate;

/** What a unit of each currency at a maturity is worth today in that currency (Vasicek 1977): domestic, and foreign. */
export function fxBonds(rate: number, parameters: ModelParameters, maturity: number): number[] {
  const { foreignRate = [], rateKappa = [], rateTheta = [], rateVols = [] } = parameters;
  return [rate, ...foreignRate].map((today, k) => {
    const [kappa, duration] = [rateKappa[k], decayed(rateKappa[k], maturity)];
    // The integral of the duration's square, by its series where the closed form would cancel.
    const squares =
      kappa * maturity < 1e-3
        ? maturity ** 3 * (1 / 3 - (kappa * maturity) / 4)
        : (maturity - 2 * duration + decayed(2 * kappa, maturity)) / kappa ** 2;
    return Math.exp((rateVols[k] ** 2 * squares) / 2 - today * duration - rateTheta[k] * (maturity - duration));
  });
}

export const fx: DynamicsOf = ({ spots, rate, vols, correlation }, parameters, maturity, reach) => {
  const { foreignRate = [], rateKappa = [], rateTheta = [], rateVols = [] } = parameters;
  const noises = [vols[0], ...rateVols];
  const covariance = (i: number, j: number) => correlation[i][j] * noises[i] * noises[j];
  const rates = [rate, ...foreignRate].map((today, k) => {
    const quanto = k + 1 === FOREIGN ? covariance(PRICE, FOREIGN) : 0;
    return { today, kappa: rateKappa[k], pull: rateKappa[k] * rateTheta[k] - quanto, xi: rateVols[k] };
  });
  const growthUntil = (time: number) => time * overLife(time, (t) => meanAt(rates[0], t) - meanAt(rates[1], t));
  const growth = growthUntil(maturity);
  // The forward does not grow at a steady rate, and may even turn back.
  const detour = Math.max(...sampleTimes(maturity).map((t) => t && Math.abs(growthUntil(t) - (growth * t) / maturity)));
  /** How a shock to each axis moves the log forward, with this much time left. */
  const loads = (left: number) => [1, decayed(rateKappa[0], left), -decayed(rateKappa[1], left)];
  const variance = (a: number[]) =>
    a.reduce((sum, x, i) => a.reduce((s, y, j) => s + x * covariance(i, j) * y, sum), 0);
  const usual = maturity * overLife(maturity, (t) => Math.max(0, variance(loads(t))));
  const high = maturity * overLife(maturity, (t) => loads(t).reduce((sum, x, i) => sum + (x * noises[i]) ** 2, 0));
  const price = logPriceAxis(0, spots[0], growth, { usual, high: Math.max(usual, high) }, reach);
  return {
    axes: [
      { ...price, lower: price.lower - detour, upper: price.upper + detour },
      ...(["rate", "foreignRate"] as const).map((name, k) => ({
        ...revertingAxis(rates[k], maturity, reach),
        input: name,
      })),
    ],
    terms: [
      term(-1, times(DOMESTIC, itself)),
      term(1, slope(PRICE), times(DOMESTIC, itself)),
      term(-1, slope(PRICE), times(FOREIGN, itself)),
      term(-covariance(PRICE, PRICE) / 2, slope(PRICE)),
      ...rates.map((rate, k) => term(1, slope(k + 1, driftOf(rate)))),
      ...noises.map((_, i) => term(covariance(i, i) / 2, curvature(i))),
      ...pairs(noises.length).map(([i, j]) => term(covariance(i, j), slope(i), slope(j))),
    ],
    jumps: [],
  };
};
