// The sensitivities of early exercise, gathered from the times at which the holder stops.
import {
  type LognormalSum,
  type Moment,
  type Period,
  periodAt,
  periodsOf,
  placeOf,
  prepaidForwards,
  termValues,
} from "../../models/lognormal-sum.js";
import type { LegSensitivities } from "../../models/sensitivities.js";
import {
  addOuterProduct,
  combineSensitivities,
  quadraticForm,
  SensitivityTotals,
  unpackTriangle,
} from "./leg-sensitivities.js";

/** A size that is rescaled is never wrong by more than this factor, so a larger one is rounding in a curvature of 0. */
const LARGEST_RESCALING = 2;

const NO_SPOTS = new Float64Array(0);

const triangleSize = (size: number): number => (size * (size + 1)) / 2;

/** The lengths of what a timeline adds to the packed list. */
function layoutOf({ amounts, timeline }: LognormalSum) {
  const ends = 2 * (timeline?.periods.length ?? 0);
  const [terms, spots] = [timeline?.periods[0].amounts.length ?? 0, timeline?.periods[0].bySpots?.length ?? 0];
  return { ends, terms, spots, covariances: timeline?.hasClock ? ends : 0, assets: amounts.length - 1 };
}

/**
 * The leg of each direction in which curvature is measured. They are the logarithm of each asset's leg, and then, under
 * proportional dividends, each spot with the amounts held in cash.
 */
export function directionsOf(legs: LognormalSum): number[] {
  const { assets, spots } = layoutOf(legs);
  return Array.from({ length: assets + spots }, (_, k) => (k < assets ? k : Math.min(k - assets, assets - 1)));
}

/** Some values of the legs in a period, differentiated in each direction. */
export function inDirections({ bySpots = NO_SPOTS }: Period, values: ArrayLike<number>): number[] {
  const assets = values.length - 1;
  const changes: number[] = [];
  for (let i = 0; i < assets; i++) changes.push(values[i]);
  for (let i = 0; i < bySpots.length; i++) changes.push(bySpots[i] * values[Math.min(i, assets - 1)]);
  return changes;
}

export function forwardsInDirections(legs: LognormalSum, { time, isCum }: Moment): number[] {
  return inDirections(periodAt(legs, time, isCum), prepaidForwards(legs, time, isCum));
}

export class StopTotals extends SensitivityTotals {
  private readonly periods: readonly Period[];
  private readonly byTerms: Float64Array[];
  private readonly byCovariances: Float64Array[];
  readonly bySpots: Float64Array;
  private readonly v: Float64Array;

  constructor(private readonly legs: LognormalSum) {
    const { ends, terms, spots, covariances, assets } = layoutOf(legs);
    super(assets, false);
    this.periods = periodsOf(legs);
    this.byTerms = Array.from({ length: ends }, () => new Float64Array(terms));
    this.byCovariances = Array.from({ length: covariances }, () => new Float64Array(triangleSize(assets)));
    this.v = new Float64Array(assets + spots);
    this.bySpots = new Float64Array(triangleSize(spots));
  }

  /** The place of a moment's period, and the share of the moment that goes to its end. */
  private locate({ time, isCum }: Moment): [place: number, share: number] {
    const place = placeOf(this.periods, time, isCum);
    const { from, to } = this.periods[place];
    return [place, to > from ? (time - from) / (to - from) : 0];
  }

  /**
   * Adds exercise at a moment.
   * @param chances of that, under each leg's own measure. Escrowed dividends that have none take the strike's
   */
  addStop(moment: Moment, chances: ArrayLike<number>): void {
    const [place, share] = this.locate(moment);
    const assets = this.first.length;
    termValues(this.periods[place], moment.time).forEach((value, i) => {
      const taken = value * chances[i < chances.length ? i : assets];
      if (i === assets) this.byRate -= moment.time * taken;
      if (i < assets) {
        this.first[i] += taken;
        this.byYields[i] -= moment.time * taken;
      }
      if (!this.legs.timeline) return;
      this.byTerms[2 * place][i] += (1 - share) * taken;
      this.byTerms[2 * place + 1][i] += share * taken;
    });
  }

  /** @param gradient has an entry for each direction */
  override addCurvature(weight: number, gradient: ArrayLike<number>, time: number): void {
    const { v } = this;
    const assets = this.first.length;
    for (let i = 0; i < v.length; i++) v[i] = gradient[i];
    super.addCurvature(weight, v, time);
    if (this.bySpots.length > 0) addOuterProduct(this.bySpots, weight, v.subarray(assets), v.length - assets);
    if (this.byCovariances.length === 0) return;
    const [place, share] = this.locate({ time });
    addOuterProduct(this.byCovariances[2 * place], (1 - share) * weight, v, assets);
    addOuterProduct(this.byCovariances[2 * place + 1], share * weight, v, assets);
  }

  /** Keeps the curvatures' shapes, and gives `second` and `byCovariance` these sizes along an axis. */
  rescale(axis: Float64Array, second: number, byCovariance: number): void {
    const scale = (triangles: readonly Float64Array[], wanted: number): void => {
      const ratio = wanted / quadraticForm(triangles[0], axis);
      const by = Number.isFinite(ratio) ? Math.max(1 / LARGEST_RESCALING, Math.min(LARGEST_RESCALING, ratio)) : 1;
      for (const triangle of triangles) for (let at = 0; at < triangle.length; at++) triangle[at] *= by;
    };
    const [today, ...later] = this.byCovariances;
    scale([this.second, this.bySpots], second);
    scale([this.byCovariance, ...later], byCovariance);
    today?.set(this.second.map((total, at) => later.reduce((left, triangle) => left - triangle[at], total)));
  }

  override pack(): number[] {
    return super
      .pack()
      .concat([...this.byTerms, ...this.byCovariances, this.bySpots].flatMap((part) => Array.from(part)));
  }
}

/** `combineSensitivities`, with what the legs' timeline adds. */
export function combineStops(
  packed: readonly (readonly number[])[],
  weights: readonly number[],
  legs: LognormalSum,
): LegSensitivities {
  const { ends, terms, spots, covariances, assets } = layoutOf(legs);
  const { rest, ...found } = combineSensitivities(packed, weights, assets);
  if (!legs.timeline) return found;
  const triangleAt = (k: number): number => ends * terms + k * triangleSize(assets);
  const byPeriod = {
    byTerms: Array.from({ length: ends }, (_, k) => Array.from(rest.subarray(k * terms, (k + 1) * terms))),
    byCovariance: Array.from({ length: covariances }, (_, k) => unpackTriangle(rest, triangleAt(k), assets)),
    ...(spots > 0 && { bySpots: unpackTriangle(rest, triangleAt(covariances), spots) }),
  };
  return { ...found, byPeriod };
}
