// Basket-aligned coordinates. Any rotation of z leaves the heat equation alone, so the axes are turned until the
// payoff's kink lies across the first and the others matter as little as they can. They are the eigenvectors of
// E[∇B ∇Bᵀ], B being the basket (Constantine's active subspace). For a long-only basket the first is close to
// Choi's (2018) Σg, and unlike Σg it exists when the legs hedge each other exactly.
import { spectrum } from "../../covariance/factor.js";
import { ExponentialSum } from "../../math/exponential-sum.js";
import { addScaled, combine, dot, sum, symmetricProducts, transpose } from "../../math/vectors.js";
import { forwards, type Legs } from "../../models/blackscholes.js";
import { turnsNearby } from "./turn.js";

/** Legs whose first axis crosses the kink, and whose other, outer axes come in order of importance. */
export interface Frame extends Legs {
  /** For each outer axis, the basket's typical slope along it over its slope along the first. */
  readonly slopes: readonly number[];
  /** A bound on how far a European's price moves when all outer axes are dropped. */
  readonly dropBound: number;
  /** Whether the basket turns along the first axis, near enough to matter. */
  readonly turns: boolean;
}

/** Gradients are averaged as if no variance were larger, or far tails would decide the axes. */
const LARGEST_VARIANCE = 0.25;
/** How many standard deviations out the kink is followed. */
const FURTHEST_KINK = 2.5;
/** A tilted axis moves every leg the right way by at least this share of its volatility, where it can. */
const TILT_MARGIN = 0.02;
const TILT_SWEEPS = 200;

/** The principal frame, and if the basket turns in it, a tilted frame in which it does not. */
export function framesFor(legs: Legs): { principal: Frame; tilted?: Frame } {
  const builder = new FrameBuilder(legs);
  if (legs.corrections) return { principal: builder.withCorrections(legs.corrections) };
  const principal = builder.principal();
  return { principal, tilted: principal.turns && principal.slopes.length > 0 ? builder.tilted() : undefined };
}

/** What the axes are chosen from. */
class FrameBuilder {
  private readonly rows: Float64Array[];
  private readonly covariance: Float64Array[];
  /** Each leg's value near the kink, scaled to at most 1. */
  private readonly values: Float64Array;
  /** E[∇B ∇Bᵀ] in the coordinates of `legs`. */
  private readonly activity: Float64Array[];
  private readonly damping: number;

  /** The legs must have at least one axis. */
  constructor(private readonly legs: Legs) {
    this.rows = transpose(legs.axes);
    const covariance = (this.covariance = symmetricProducts(this.rows, this.rows));
    const values = (this.values = valuesNearKink(forwards(legs), covariance));
    const damping = (this.damping = Math.min(1, LARGEST_VARIANCE / Math.max(...covariance.map((row, i) => row[i]))));
    const moments = covariance.map((row, i) => row.map((c, j) => values[i] * values[j] * Math.exp(damping * c)));
    this.activity = symmetricProducts(
      legs.axes,
      legs.axes.map((axis) => combine(moments, axis)),
    );
  }

  /** The first axis takes as much of the basket's movement as one axis can. The basket may turn along it. */
  principal(): Frame {
    const { values, vectors } = spectrum(this.activity);
    return this.frame(vectors, values);
  }

  /** Only the kept axes may turn. The dropped ones take their places among them by importance. */
  withCorrections({ order, origins }: NonNullable<Legs["corrections"]>): Frame {
    const { activity, legs } = this;
    const kept = origins.filter((origin) => origin < 0).length;
    const { values, vectors } = spectrum(activity.slice(0, kept).map((row) => row.subarray(0, kept)));
    const [first, ...outer] = origins.map((origin, j) => ({
      origin,
      square: j < kept ? values[j] : activity[j][j],
      vector: origins.map((_, k) => (j < kept ? (vectors[j][k] ?? 0) : Number(k === j))),
    }));
    const sorted = [first, ...outer.sort((a, b) => b.square - a.square)];
    const frame = this.frame(
      sorted.map(({ vector }) => vector),
      sorted.map(({ square }) => square),
    );
    // Corrections need not lie between any two prices, so each is bounded alone, by how far its axis moves the legs.
    const reach = sum(frame.axes.slice(1).map((axis) => dot(axis.map(Math.abs), legs.amounts.map(Math.abs))));
    return {
      ...frame,
      corrections: { order, origins: sorted.map(({ origin }) => origin) },
      dropBound: 2 * order * reach,
    };
  }

  /**
   * The first axis is tilted until the basket rises along it everywhere, which makes the integral over it an analytic
   * function of the other axes. It is the projection on a cone, by Hildreth's (1957) method. A singular covariance
   * may leave no such axis.
   */
  tilted(): Frame | undefined {
    const { rows, values, activity } = this;
    const first = combine(rows, values);
    const pushes = new Float64Array(rows.length);
    const sizes = rows.map((row) => Math.sqrt(dot(row, row)));
    const margin = TILT_MARGIN * Math.sqrt(dot(first, first));
    for (let sweep = 0, moved = true; sweep < TILT_SWEEPS && moved; sweep++) {
      moved = false;
      rows.forEach((row, i) => {
        if (sizes[i] === 0) return;
        const scale = Math.sign(values[i]) / sizes[i];
        const push = Math.max(-pushes[i], margin - scale * dot(row, first));
        pushes[i] += push;
        addScaled(first, push * scale, row);
        moved ||= Math.abs(push) > margin / 100;
      });
    }
    if (!rows.every((row, i) => sizes[i] === 0 || values[i] * dot(row, first) > 0)) return undefined;

    const [unit, ...others] = basisAround(first);
    const images = others.map((vector) => combine(activity, vector));
    const rest = spectrum(symmetricProducts(others, images));
    const vectors = [unit, ...rest.vectors.map((vector) => combine(others, vector))];
    return this.frame(vectors, [dot(unit, combine(activity, unit)), ...rest.values]);
  }

  private frame(rotation: readonly ArrayLike<number>[], squaredSlopes: readonly number[]): Frame {
    const { legs, values, damping } = this;
    const axes = rotation.map((vector) => combine(legs.axes, vector));
    // The holder gains towards the upper end of the first axis.
    if (dot(values, axes[0]) < 0) axes[0] = axes[0].map((loading) => -loading);
    // Legs that cancel exactly leave no slope at all.
    const first = Math.max(squaredSlopes[0], Number.MIN_VALUE);
    const slopes = squaredSlopes.slice(1).map((square) => Math.sqrt(Math.max(0, square) / first / damping));
    return { ...legs, axes, slopes, dropBound: this.dropBound(axes[0]), turns: turnsNearby({ ...legs, axes }) };
  }

  /** Half the basket's standard deviation given the first axis (Rogers and Shi 1995). */
  private dropBound(first: Float64Array): number {
    const values = forwards(this.legs);
    let variance = 0;
    let gross = 0;
    this.covariance.forEach((row, i) => {
      for (let j = 0; j < row.length; j++) {
        const kept = first[i] * first[j];
        variance += values[i] * values[j] * Math.exp(kept) * Math.expm1(row[j] - kept);
        gross += Math.abs(values[i] * values[j] * row[j]) * Math.exp(kept);
      }
    });
    const rounding = 8 * Number.EPSILON * gross;
    return Math.min(Math.sqrt(Math.max(0, variance) + rounding) / 2, sum(values.map(Math.abs)));
  }
}

/** The legs' values where the kink meets the direction in which the basket is steepest today. */
function valuesNearKink(today: Float64Array, covariance: readonly Float64Array[]): Float64Array {
  const scaled = (values: Float64Array): Float64Array => {
    const largest = Math.max(...values.map((value, i) => (covariance[i][i] > 0 ? Math.abs(value) : 0)));
    return values.map((value, i) => (covariance[i][i] > 0 ? value / largest : 0));
  };
  const start = scaled(today);
  const steepest = combine(covariance, start);
  const deviation = Math.sqrt(dot(start, steepest));
  const unhedged = sum(start.map((value, i) => Math.abs(value) * Math.sqrt(covariance[i][i])));
  if (!(deviation > 1e-6 * unhedged)) return start;
  const loadings = steepest.map((c) => c / deviation);
  const atOrigin = today.map((value, i) => value * Math.exp(-(loadings[i] ** 2) / 2));
  const kink = new ExponentialSum(loadings, today, -FURTHEST_KINK, FURTHEST_KINK);
  kink.search(atOrigin);
  const roots = kink.ends.slice(0, kink.endCount).filter(Number.isFinite);
  if (roots.length > 1) return start;
  const z = roots[0] ?? (kink.endCount > 0 ? -FURTHEST_KINK : FURTHEST_KINK);
  // Where the legs nearly hedge each other, a small move turns the gradient right round, so it is followed less far.
  const trust = deviation / unhedged;
  return scaled(atOrigin.map((value, i) => value * Math.exp(loadings[i] * z * trust)));
}

/** An orthonormal basis whose first vector lies along `first`: the rows of a Householder reflection. */
function basisAround(first: Float64Array): Float64Array[] {
  const length = Math.sqrt(dot(first, first));
  const mirror = first.map((x, k) => x / length + (k > 0 ? 0 : x < 0 ? -1 : 1));
  const scale = 2 / dot(mirror, mirror);
  return Array.from(mirror, (m, k) => mirror.map((x, j) => (j === k ? 1 : 0) - scale * m * x));
}
