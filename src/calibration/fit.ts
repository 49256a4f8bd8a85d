// Fits a model to one asset's quotes, by least squares in volatility. Each start is followed downhill on a few of the quotes,
// and each valley that is found and is deep enough is then followed to its bottom on all of them.
import { TRANSFORMS } from "../engines/fourier/models.js";
import { smileOf } from "../engines/fourier/smile.js";
import { leastSquares, type Minimum, type Residuals, type Stopping } from "../math/least-squares.js";
import { largestMagnitude } from "../math/vectors.js";
import type { FourierModel } from "../models/model.js";
import { type Expiry, shapeOf, thinned } from "./quotes.js";
import { startsOf, type Unknown, unknownsOf } from "./unknowns.js";

export interface ModelFit {
  readonly unknowns: readonly Unknown[];
  readonly values: readonly number[];
  /** The fit less the quote, expiry by expiry. */
  readonly misses: readonly number[];
  readonly isSettled: boolean;
}

/** `aim` is the quadrature's. A price is good to about a hundredth of it. */
type Stage = Stopping & { readonly aim: number };
const SEARCH: Stage = { aim: 1e-3, gain: 1e-3, misfit: 1e-5, mostSteps: 40 };
const POLISH: Stage = { aim: 1e-6, gain: 1e-8, misfit: 1e-9, mostSteps: 200 };
const REPORT_AIM = 1e-10;
/** A valley is followed if its sum of squares on the few quotes is within this factor of the least. */
const DEEP_ENOUGH = 3;
/** Two searches that end this near each other, in the solver's coordinates, found one valley. */
const SAME_VALLEY = 0.3;
/** No fit need be better than one whose misses are as small as this. */
const EXACT = 1e-7;
/** A coordinate this near its bound is on it. */
const ON_BOUND = 1e-9;

/** With the Jacobian by the parameters themselves. */
function missesOf(model: FourierModel, values: readonly number[], expiries: readonly Expiry[], aim: number): Residuals {
  const [first, ...others] = values;
  // Kou's transform takes the diffusion's total variance.
  const isKou = model === "kou";
  const smiles = expiries.map(({ time, strikes }) =>
    smileOf(new TRANSFORMS[model](isKou ? [first ** 2 * time, ...others] : values, time), strikes, aim),
  );
  const misses: number[] = [];
  expiries.forEach(({ time, vols }, e) =>
    vols.forEach((vol, k) => misses.push(smiles[e].deviations[k] / Math.sqrt(time) - vol)),
  );
  const jacobian = () =>
    expiries.flatMap(({ time }, e) =>
      smiles[e]
        .gradients()
        .map((row) => values.map((_, i) => (row[i] * (isKou && i === 0 ? 2 * first * time : 1)) / Math.sqrt(time))),
    );
  return { values: misses, jacobian };
}

export function fitModel(model: FourierModel, expiries: readonly Expiry[]): ModelFit {
  const shape = shapeOf(expiries);
  const unknowns = unknownsOf(model, shape);
  const box = {
    lower: unknowns.map(({ scale, least }) => scale.coordinate(least)),
    upper: unknowns.map(({ scale, most }) => scale.coordinate(most)),
  };
  const valuesAt = (point: readonly number[]) =>
    unknowns.map(({ scale, least, most }, i) =>
      point[i] < box.lower[i] + ON_BOUND ? least : point[i] > box.upper[i] - ON_BOUND ? most : scale.value(point[i]),
    );
  const descend = (from: readonly number[], quotes: readonly Expiry[], stage: Stage) => {
    const residualsAt = (point: readonly number[]): Residuals => {
      const values = valuesAt(point);
      const misses = missesOf(model, values, quotes, stage.aim);
      const slopes = unknowns.map(({ scale }, i) => scale.slope(values[i]));
      return { ...misses, jacobian: () => misses.jacobian().map((row) => row.map((entry, i) => entry * slopes[i])) };
    };
    return leastSquares(residualsAt, from, box, stage);
  };
  const byDepth = (a: Minimum, b: Minimum) => a.sumOfSquares - b.sumOfSquares || 0;

  const few = thinned(expiries);
  const found = startsOf(model, shape)
    .map((start) => unknowns.map(({ scale }, i) => scale.coordinate(start[i])))
    .map((start) => descend(start, few, SEARCH))
    .sort(byDepth);
  const isNear = (a: Minimum, b: Minimum) => largestMagnitude(a.at.map((x, i) => x - b.at[i])) < SAME_VALLEY;
  const valleys = found
    .filter((one, k) => !found.slice(0, k).some((deeper) => isNear(one, deeper)))
    .filter(({ sumOfSquares }) => sumOfSquares <= DEEP_ENOUGH * found[0].sumOfSquares);
  let best = descend(valleys[0].at, expiries, POLISH);
  for (const { at } of valleys.slice(1)) {
    if (best.sumOfSquares <= EXACT ** 2) break;
    [best] = [best, descend(at, expiries, POLISH)].sort(byDepth);
  }
  const values = valuesAt(best.at);
  return { unknowns, values, misses: missesOf(model, values, expiries, REPORT_AIM).values, isSettled: best.isSettled };
}
