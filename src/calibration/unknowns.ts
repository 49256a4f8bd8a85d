// What is fitted under each model, within which bounds, and from where. The bounds lie inside the terms' own ranges.
import type { FourierModel } from "../models/model.js";
import { MAX_TOTAL_VOL, MAX_VOL, type TermName } from "../terms/terms.js";
import type { Shape } from "./quotes.js";

/** How a parameter follows from the number that the solver moves. */
export interface Scale {
  value(coordinate: number): number;
  coordinate(value: number): number;
  slope(value: number): number;
}

export interface Unknown {
  readonly name: TermName;
  readonly least: number;
  readonly most: number;
  readonly scale: Scale;
}

const above = (floor: number): Scale => ({
  value: (coordinate) => floor + Math.exp(coordinate),
  coordinate: (value) => Math.log(value - floor),
  slope: (value) => value - floor,
});
const LOG = above(0);
const PLAIN: Scale = { value: (coordinate) => coordinate, coordinate: (value) => value, slope: () => 1 };
const ODDS: Scale = {
  value: (coordinate) => 1 / (1 + Math.exp(-coordinate)),
  coordinate: (value) => Math.log(value / (1 - value)),
  slope: (value) => value * (1 - value),
};

const unknown = (name: TermName, least: number, most: number, scale = LOG): Unknown => ({ name, least, most, scale });
const LEAST_VOL = 1e-3;
const KAPPA = unknown("kappa", 1e-3, 200);
const RHO = unknown("rho", -0.999, 0.999, PLAIN);

/** In the order of the model's transform. */
export function unknownsOf(model: FourierModel, { highest, horizon }: Shape): Unknown[] {
  // With slow mean reversion only κθ counts, and θ could grow without end. Trades must be able to run past the quotes.
  const limit = Math.min(0.99 * MAX_VOL, (0.99 * MAX_TOTAL_VOL) / Math.sqrt(horizon));
  const most = Number(Math.min(limit, Math.max(1.4, 2 * highest)).toPrecision(3));
  const vol = (name: TermName) => unknown(name, LEAST_VOL, most);
  const variance = (name: TermName) => unknown(name, LEAST_VOL ** 2, most ** 2);
  switch (model) {
    case "heston":
      return [variance("v0"), KAPPA, variance("theta"), unknown("xi", 1e-4, 10), RHO];
    case "schobelzhu":
      return [vol("y0"), KAPPA, vol("theta"), unknown("xi", 1e-4, 10), RHO];
    case "kou":
      return [
        vol("vols"),
        unknown("jumpIntensity", 1e-4, 100),
        unknown("jumpUpProbability", 1e-4, 1 - 1e-4, ODDS),
        unknown("jumpUpRate", 1.1, 1000, above(1)),
        unknown("jumpDownRate", 0.1, 1000),
      ];
  }
}

/** Heston's skew at the money is ρξ/4σ at first, and fades as the variance reverts (Gatheral 2006, chapter 3). */
function factorStart({ first, last, skew, skewTime }: Shape, kappa: number, lean: number) {
  const [vol, memory] = [(first + last) / 2, kappa * skewTime];
  const lever = (4 * vol * skew * memory ** 2) / (2 * (memory + Math.expm1(-memory)));
  // At least enough noise to bend the smile, or ρ would have nothing to work on.
  const xi = Math.min(5, Math.max(Math.abs(lever) / lean, vol * Math.sqrt(kappa)));
  return { xi, rho: Math.max(-lean, Math.min(lean, lever / xi)) };
}

/** κ, and the size of ρ. A misfit may have one valley of slow mean reversion, and another of fast. */
const FACTOR_STARTS = [[2, 0.6], [12, 0.5], [0.3, 0.7]]; // prettier-ignore
/** Jumps a year, their share of the variance, and the size of those against the skew over that of those with it. */
const JUMP_STARTS = [[1, 0.5, 0.5], [0.2, 0.3, 0.3], [6, 0.6, 0.7], [1, 0.4, 2], [30, 0.8, 0.4], [0.1, 0.6, 1]]; // prettier-ignore

/** Guesses that have the level and the skew of the quotes. They may be outside the bounds. */
export function startsOf(model: FourierModel, shape: Shape): number[][] {
  const { first, last, skew } = shape;
  if (model === "kou") {
    const vol = (first + last) / 2;
    return JUMP_STARTS.map(([intensity, share, ratio]) => {
      const against = 0.3 / Math.max(1, ratio) ** 4;
      const rate = Math.sqrt((2 * intensity * (1 - against + against * ratio ** 2)) / share) / vol;
      const [chance, up, down] = skew > 0 ? [1 - against, rate, rate / ratio] : [against, rate / ratio, rate];
      return [vol * Math.sqrt(1 - share), intensity, chance, 1 + up, down];
    });
  }
  return FACTOR_STARTS.map(([kappa, lean]) => {
    const { xi, rho } = factorStart(shape, kappa, lean);
    return model === "heston" ? [first ** 2, kappa, last ** 2, xi, rho] : [first, kappa / 2, 0.8 * last, xi / 2, rho];
  });
}
