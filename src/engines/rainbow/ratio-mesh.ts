// Explicit backward induction on one log-ratio lattice. A move of variance v and drift m goes up or down a spacing h with
// the chances Δt (v/h² ± m/h)/2. A node is updated only while the assets can have reached it, and then keeps its last
// value, as a boundary for the others.
import { type Floats, floatsOf, wordsOf } from "../simd/floats.js";
import type { LogLeg, Move } from "./ratio-coordinates.js";
import { LEAST_HALF, type RatioLoops, ratioLoopsFor, type RatioStep } from "./ratio-loops.js";
import type { Nodes } from "./ratio-nodes.js";

export interface RatioResolution {
  /** Of the ratios' logarithms. */
  readonly spacing: number;
  /** Of the common axis, in standard deviations at maturity; 0 if the ratios leave no risk for it. */
  readonly commonSpacing: number;
  /** From today to the horizon. */
  readonly steps: number;
  /** In standard deviations at the horizon. */
  readonly radius: number;
}

/** Where and when a mesh has values. */
export interface RatioGrid extends RatioResolution {
  readonly horizon: number;
  readonly nodes: Nodes;
  /** On the grid before, if there is one. */
  readonly parents?: Int32Array;
}

export interface RatioModel {
  /** The last asset's leg and the strike's. */
  readonly legs: readonly LogLeg[];
  readonly moves: readonly Move[];
  /** As for a rainbow. With concave kinks the direction is its opposite. */
  readonly side: number;
}

/** A mesh's values, as they outlast it. */
export interface RatioValues {
  readonly values: Float64Array;
  readonly maxIndex: number;
}

/** Of the two copies' nodes on the common axis from today's spots, in spacings. The leading aliases cancel in their mean. */
export const SHIFTS = [0, 0.5];
/** Numbers for the small arrays, and for the gaps between all of them. */
const SUNDRIES = 100;

/** Lagrange's weights on the nodes −1, 0, 1 and 2. */
function cubicWeights(x: number): number[] {
  const [inner, outer] = [x * (x - 1), (x + 1) * (x - 2)];
  return [(inner * (2 - x)) / 6, (outer * (x - 1)) / 2, (-outer * x) / 2, (inner * (x + 1)) / 6];
}

/** Its arrays last until the next mesh is made. */
export class RatioMesh {
  private readonly loops: RatioLoops;
  private readonly step: RatioStep;
  private readonly width: number;
  /** The nodes of the common axis to a standard deviation. */
  private readonly perDeviation: number;
  private values: Floats;

  constructor(
    private readonly grid: RatioGrid,
    private readonly model: RatioModel,
  ) {
    const { spacing, commonSpacing, radius, horizon, nodes } = grid;
    const { count, points } = nodes;
    this.perDeviation = commonSpacing > 0 ? Math.sqrt(horizon) / commonSpacing : 0;
    const maxIndex = commonSpacing > 0 ? Math.max(LEAST_HALF, Math.ceil(radius * this.perDeviation)) + 1 : 0;
    const width = (this.width = 2 * maxIndex + 1);
    const loops = (this.loops = ratioLoopsFor(
      count * (4 * width + 3) + nodes.neighbours.length / 2 + 6 * width + SUNDRIES,
    ));
    const lengths = [2 * model.moves.length + 1, 2 * count, 4 * width, 6, 2 * width + 4, 2 * count * width];
    const [chances, byNode, along, terms, mixed, values] = lengths.map((length) => loops.floats(length));
    const [distances, neighbours] = [floatsOf(loops, nodes.distances), wordsOf(loops, nodes.neighbours)];
    this.step = { maxIndex, distances, neighbours, chances, byNode, along, terms, mixed };
    this.values = values;
    const { legs, side } = model;
    legs.forEach(({ constant, slopes, common }, k) => {
      for (let node = 0, at = 0; node < count; node++) {
        let log = 0, lead = 0; // prettier-ignore
        for (let i = 0; i < slopes.length; i++, at++) {
          log += slopes[i] * points[at];
          lead = Math.max(lead, side * points[at]);
        }
        byNode[2 * node + k] = -side * Math.exp(constant + spacing * (k === 0 ? log + side * lead : log));
      }
      for (let j = 0; j < 2 * width; j++)
        along[2 * k * width + j] = Math.exp(common * commonSpacing * ((j >> 1) - maxIndex + SHIFTS[j & 1]));
    });
  }

  /**
   * The values at the horizon: from a mesh of twice the spacings where that reaches, and elsewhere the payoff. Its kink is
   * averaged over a cell of the common axis, wherever it falls in it.
   */
  start(coarse?: RatioValues): void {
    const { values, width } = this;
    const { maxIndex, byNode, along } = this.step;
    const { nodes, parents, horizon, commonSpacing } = this.grid;
    const last = 2 * (coarse?.maxIndex ?? 0);
    const mean = new Float64Array(last + 1);
    const [rise, fall] = this.model.legs.map(({ common }) => common * commonSpacing);
    const [assetGrowth, strikeGrowth] = this.model.legs.map(({ drift }) => Math.exp(drift * horizon));
    SHIFTS.forEach((shift, copy) => {
      // Node j is at (offset + j + shift) / 2 on the coarse mesh's common axis.
      const offset = maxIndex > 0 ? last - maxIndex - 2 * shift : 0;
      const cubics = Float64Array.from([0, 1].flatMap((odd) => cubicWeights(maxIndex > 0 ? (odd + shift) / 2 : 0)));
      for (let node = 0; node < nodes.count; node++) {
        const isReached = coarse && parents && parents[2 * node] >= 0 && parents[2 * node + 1] >= 0;
        if (isReached) {
          const below = 2 * parents[2 * node] * (last + 1) + copy, above = 2 * parents[2 * node + 1] * (last + 1) + copy; // prettier-ignore
          for (let k = Math.max(0, (offset >> 1) - 1), end = Math.min(last, ((offset + width) >> 1) + 2); k <= end; k++)
            mean[k] = (coarse.values[below + 2 * k] + coarse.values[above + 2 * k]) / 2;
        }
        for (let j = 0, at = 2 * node * width + copy; j < width; j++, at += 2) {
          const k = (offset + j) >> 1, w = 4 * ((offset + j) & 1); // prettier-ignore
          if (isReached && cubics[w + 1] === 1 && k >= 0 && k <= last) values[at] = mean[k];
          else if (isReached && k >= 1 && k <= last - 2) {
            values[at] =
              cubics[w] * mean[k - 1] +
              cubics[w + 1] * mean[k] +
              cubics[w + 2] * mean[k + 1] +
              cubics[w + 3] * mean[k + 2];
          } else {
            const received = assetGrowth * byNode[2 * node] * along[2 * j + copy];
            const given = strikeGrowth * byNode[2 * node + 1] * along[2 * (width + j) + copy];
            const payoff = received - given, span = Math.abs(rise * received - fall * given) / 2; // prettier-ignore
            values[at] = Math.abs(payoff) < span ? (payoff + span) ** 2 / (4 * span) : Math.max(0, payoff);
          }
        }
      }
    });
  }

  /** Steps back from the horizon to this share of it. The first step is as short as makes the others whole. */
  stepBackTo(share: number): RatioValues {
    const { steps } = this.grid;
    const span = steps * (1 - share);
    let spare = floatsOf(this.loops, this.values);
    for (let left = Math.ceil(span) - 1; left >= 0; left--) {
      const earlier = spare;
      this.setStep(share + left / steps, Math.min(1, span - left));
      this.loops.stepRatios(this.step, this.values, earlier);
      spare = this.values;
      this.values = earlier;
    }
    return { values: this.values.slice(), maxIndex: this.step.maxIndex };
  }

  /**
   * @param share the time to step to, as a share of the horizon
   * @param length as a share of a whole step
   */
  private setStep(share: number, length: number): void {
    const { chances, terms } = this.step;
    const { spacing, radius, steps, horizon, nodes } = this.grid;
    const scale = (length * horizon) / (2 * spacing * steps);
    const { moves, legs } = this.model;
    let stay = 1;
    for (let m = 0; m < moves.length; m++) {
      stay -= chances[2 * m] = scale * (moves[m].variance / spacing + moves[m].drift);
      stay -= chances[2 * m + 1] = scale * (moves[m].variance / spacing - moves[m].drift);
    }
    chances[2 * moves.length] = stay;
    for (let k = 0; k < 2; k++) terms[k] = Math.exp(legs[k].drift * share * horizon);
    terms[2] = (length * this.perDeviation ** 2) / (2 * steps);
    terms[3] = nodes.seedDistance + radius ** 2 * share;
    terms[4] = Math.min(terms[3], radius ** 2);
    terms[5] = this.perDeviation;
  }
}
