// The Black volatilities of one expiry, from a transform. The puts out of the money share one contour and the calls another,
// so K is evaluated once for them all.
import { impliedDeviation, timeValueSlope } from "../../math/black.js";
import { type Inversion, invert } from "./inversion.js";
import type { Transform } from "./transform.js";

export interface ModelSmile {
  /** For each strike, volatility × √maturity. It is 0 where the option is worth nothing. */
  readonly deviations: readonly number[];
  /** For each strike, the derivatives of that, in the order of the transform's gradient. They are good to about `aim`. */
  gradients(): number[][];
}

/**
 * @param strikes the logarithms of the strikes over the forward, ascending
 * @param aim as in `Request`
 */
export function smileOf(transform: Transform, strikes: readonly number[], aim: number): ModelSmile {
  const sources: { inversion: Inversion; place: number }[] = [];
  for (const side of [-1, 1] as const) {
    const inverted = (own: readonly number[]) =>
      invert({ transform, payoff: { side, power: 1 }, strikes: own, aim, isNearby: true });
    const own = strikes.filter((x) => (x < 0 ? -1 : 1) === side);
    if (own.length === 0) continue;
    const shared = inverted(own);
    own.forEach((x, place) =>
      sources.push(
        shared.isSettled[place] || own.length === 1
          ? { inversion: shared, place }
          : { inversion: inverted([x]), place: 0 },
      ),
    );
  }
  // Values are per unit of strike, and Black's time value is per unit of √(forward × strike).
  const deviations = sources.map(({ inversion, place }, k) =>
    impliedDeviation(strikes[k], inversion.values[place] * Math.exp(strikes[k] / 2)),
  );
  const gradients = () => {
    const known = new Map<Inversion, number[][]>();
    return sources.map(({ inversion, place }, k) => {
      const all = known.get(inversion) ?? inversion.sensitivities((z) => transform.gradient(z)).next().value ?? [];
      known.set(inversion, all);
      const perValue = Math.exp(strikes[k] / 2) / timeValueSlope(strikes[k], deviations[k]);
      return all[place].map((slope) => (Number.isFinite(perValue) ? slope * perValue : 0));
    });
  };
  return { deviations, gradients };
}
