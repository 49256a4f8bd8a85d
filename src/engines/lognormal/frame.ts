// Basket-aligned coordinates. Any rotation of z leaves the heat equation alone, so the axes are turned until the
// payoff's kink lies across the first and the others matter as little as they can. They are the eigenvectors of
// E[∇B ∇Bᵀ], B being the basket (Constantine's active subspace). For a long-only basket the first is close to
// Choi's (2018) Σg, and unlike Σg it exists when the legs hedge each other exactly.
import { spectrum } from "../../covariance/factor.js";
import { basisAround, mirrorFor, unit } from "../../math/reflection.js";
import { addScaled, combine, dot, norm, product, sum, symmetricProducts, transpose } from "../../math/vectors.js";
import { prepaidForwards, type LognormalSum } from "../../models/lognormal-sum.js";
import { valuesNearKink } from "./near-kink.js";
import { turnsNearby } from "./turn.js";

/** A lognormal sum whose first axis crosses the kink, and whose other, outer axes come in order of importance. */
export interface Frame extends LognormalSum {
  /** For each outer axis, the basket's typical slope along it over its slope along the first. */
  readonly slopes: readonly number[];
  /** A bound on how far a European's price moves when all outer axes are dropped. */
  readonly dropBound: number;
  /** Whether the basket turns along the first axis, near enough to matter. */
  readonly turns: boolean;
}

/** Gradients are averaged as if no variance were larger, or far tails would decide the axes. */
const LARGEST_VARIANCE = 0.25;
const LEADING_AXES = 16;
const POWER_ITERATIONS = 5;
/**
 * A tilted axis moves every leg the right way by about this share of its volatility or more. A leg that it hardly moves
 * leaves almost a kink along the outer axes.
 */
const TILT_MARGIN = 0.12;
const TILT_SWEEPS = 200;

/** The principal frame, and if the basket turns in it, a tilted frame in which it does not. */
export function framesFor(legs: LognormalSum): { principal: Frame; tilted?: Frame } {
  const builder = new FrameBuilder(legs);
  if (legs.corrections) return { principal: builder.withCorrections(legs.corrections) };
  const principal = builder.principal();
  return { principal, tilted: principal.turns && principal.slopes.length > 0 ? builder.tilted() : undefined };
}

/** A frame for Sobol points on very many axes. Past the first few, their order makes no difference to those. */
export function roughFrame(legs: LognormalSum): Frame {
  return new FrameBuilder(legs).leading();
}

/** The same with a tilted first axis, if there is one along which the basket does not turn. */
export function roughTiltedFrame(legs: LognormalSum): Frame | undefined {
  const builder = new FrameBuilder(legs);
  const first = builder.tiltedAxis();
  return first && builder.leading(first);
}

/** What the axes are chosen from. */
class FrameBuilder {
  private readonly rows: Float64Array[];
  private readonly covariance: Float64Array[];
  /** Each leg's value near the kink, scaled to at most 1. */
  private readonly values: Float64Array;
  /** E[Sᵢ Sⱼ] near the kink. */
  private readonly moments: Float64Array[];
  private readonly damping: number;

  /** The legs must have at least one axis. */
  constructor(private readonly legs: LognormalSum) {
    this.rows = transpose(legs.axes);
    const covariance = (this.covariance = symmetricProducts(this.rows, this.rows));
    const values = (this.values = valuesNearKink(prepaidForwards(legs), covariance));
    const damping = (this.damping = Math.min(1, LARGEST_VARIANCE / Math.max(...covariance.map((row, i) => row[i]))));
    this.moments = covariance.map((row, i) => row.map((c, j) => values[i] * values[j] * Math.exp(damping * c)));
  }

  /** E[∇B ∇Bᵀ] in the coordinates of `legs`. */
  private activity(): Float64Array[] {
    const { axes } = this.legs;
    return symmetricProducts(
      axes,
      axes.map((axis) => product(this.moments, axis)),
    );
  }

  /** The first axis takes as much of the basket's movement as one axis can. The basket may turn along it. */
  principal(): Frame {
    const { values, vectors } = spectrum(this.activity());
    return this.frame(this.rotated(vectors), values);
  }

  /** Only the leading axes, one at a time by power iteration, which takes O(d²) operations where all take O(d³). */
  leading(first?: Float64Array): Frame {
    const axes = this.legs.axes.map((axis) => axis.slice());
    const squares: number[] = [];
    for (let k = 0; k < LEADING_AXES; k++) {
      const rest = axes.slice(k);
      // The basket's gradient, and a little of everything else in case that is 0.
      let vector = product(
        rest,
        this.values.map((value, i) => value * (1 + Math.sin(i + k) / 100)),
      );
      for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
        vector = product(rest, product(this.moments, combine(rest, unit(vector))));
      }
      const isGiven = first && k === 0;
      if (isGiven) vector = unit(first);
      squares.push(isGiven ? dot(vector, product(rest, product(this.moments, combine(rest, vector)))) : norm(vector));
      const mirror = mirrorFor(vector);
      const image = combine(rest, mirror);
      rest.forEach((axis, j) => addScaled(axis, -2 * mirror[j], image));
    }
    return this.frame(
      axes,
      axes.map((_, k) => squares[Math.min(k, LEADING_AXES - 1)]),
    );
  }

  /** Only the kept axes may turn. The dropped ones take their places among them by importance. */
  withCorrections({ order, origins }: NonNullable<LognormalSum["corrections"]>): Frame {
    const [activity, { legs }] = [this.activity(), this];
    const kept = origins.filter((origin) => origin < 0).length;
    const { values, vectors } = spectrum(activity.slice(0, kept).map((row) => row.subarray(0, kept)));
    const [first, ...outer] = origins.map((origin, j) => ({
      origin,
      square: j < kept ? values[j] : activity[j][j],
      vector: origins.map((_, k) => (j < kept ? (vectors[j][k] ?? 0) : Number(k === j))),
    }));
    const sorted = [first, ...outer.sort((a, b) => b.square - a.square)];
    const frame = this.frame(
      this.rotated(sorted.map(({ vector }) => vector)),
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
  tiltedAxis(): Float64Array | undefined {
    const { rows, values } = this;
    const first = combine(rows, values);
    const pushes = new Float64Array(rows.length);
    const sizes = rows.map((row) => norm(row));
    const margin = TILT_MARGIN * norm(first);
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
    return rows.every((row, i) => sizes[i] === 0 || values[i] * dot(row, first) > 0) ? first : undefined;
  }

  tilted(): Frame | undefined {
    const first = this.tiltedAxis();
    if (!first) return undefined;
    const activity = this.activity();
    const [along, ...others] = basisAround(first);
    const rest = spectrum(
      symmetricProducts(
        others,
        others.map((vector) => product(activity, vector)),
      ),
    );
    const vectors = [along, ...rest.vectors.map((vector) => combine(others, vector))];
    return this.frame(this.rotated(vectors), [dot(along, product(activity, along)), ...rest.values]);
  }

  private rotated(rotation: readonly ArrayLike<number>[]): Float64Array[] {
    return rotation.map((vector) => combine(this.legs.axes, vector));
  }

  private frame(axes: Float64Array[], squaredSlopes: readonly number[]): Frame {
    const { legs, values, damping } = this;
    // The holder gains towards the upper end of the first axis.
    if (dot(values, axes[0]) < 0) axes[0] = axes[0].map((loading) => -loading);
    // Legs that cancel exactly leave no slope at all.
    const first = Math.max(squaredSlopes[0], Number.MIN_VALUE);
    const slopes = squaredSlopes.slice(1).map((square) => Math.sqrt(Math.max(0, square) / first / damping));
    return { ...legs, axes, slopes, dropBound: this.dropBound(axes[0]), turns: turnsNearby({ ...legs, axes }) };
  }

  /** Half the basket's standard deviation given the first axis (Rogers and Shi 1995). */
  private dropBound(first: Float64Array): number {
    const values = prepaidForwards(this.legs);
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
