// What the volatility models share (Hilber, Kehtari, Schwab and Winter 2010, §2). Each asset has a factor of its own:
//
//   dSᵢ/Sᵢ = (r − qᵢ) dt + σ(yᵢ) dWᵢ,   dyᵢ = κᵢ(θᵢ − yᵢ) dt + ξᵢ β(yᵢ) dZᵢ,   Zᵢ = ρᵢWᵢ + √(1 − ρᵢ²) Ŵᵢ.
//
// The axes are the d log prices, and then the d factors.
import { driftOf, logPriceAxis, type Reverting } from "./axes.js";
import { type Axis, curvature, type DynamicsOf, pairs, slope, term, times, type TotalVariance } from "./model.js";

export interface VolatilityLaw {
  /** σ(y). Its sign counts, through the correlation. */
  volatility(y: number): number;
  /** β(y). */
  noise(y: number): number;
  axis(factor: Reverting, maturity: number, reach: number): Axis;
  totalVariance(factor: Reverting, maturity: number, reach: number): TotalVariance;
}

export function withVolatility(law: VolatilityLaw): DynamicsOf {
  const { volatility, noise } = law;
  const variance = (y: number) => volatility(y) ** 2;
  return ({ spots, rate, yields, correlation }, parameters, maturity, reach) => {
    const { v0, y0, kappa = [], theta = [], xi = [], rho = [] } = parameters;
    const today = v0 ?? y0 ?? [];
    const d = spots.length;
    const factors = spots.map((_, i) => ({ today: today[i], kappa: kappa[i], pull: kappa[i] * theta[i], xi: xi[i] }));
    const prices = factors.map((factor, i) =>
      logPriceAxis(i, spots[i], (rate - yields[i]) * maturity, law.totalVariance(factor, maturity, reach), reach),
    );
    const own = factors.flatMap((factor, i) => [
      term(1 / 2, curvature(i), times(d + i, variance)),
      term(-1 / 2, slope(i), times(d + i, variance)),
      term(rate - yields[i], slope(i)),
      term(
        xi[i] ** 2 / 2,
        curvature(d + i, (y) => noise(y) ** 2),
      ),
      term(1, slope(d + i, driftOf(factor))),
      term(
        rho[i] * xi[i],
        slope(i),
        slope(d + i, (y) => volatility(y) * noise(y)),
      ),
    ]);
    const priceWithFactor = (i: number, j: number) =>
      term(correlation[i][j] * rho[j] * xi[j], slope(i), times(d + i, volatility), slope(d + j, noise));
    const shared = pairs(d).flatMap(([i, j]) => [
      term(correlation[i][j], slope(i), slope(j), times(d + i, volatility), times(d + j, volatility)),
      priceWithFactor(i, j),
      priceWithFactor(j, i),
      term(correlation[i][j] * rho[i] * rho[j] * xi[i] * xi[j], slope(d + i, noise), slope(d + j, noise)),
    ]);
    const input = v0 ? "v0" : "y0";
    const axes: Axis[] = [
      ...prices,
      ...factors.map((factor) => ({ ...law.axis(factor, maturity, reach), input }) as const),
    ];
    return { axes, terms: [term(-rate), ...own, ...shared], jumps: [] };
  };
}
