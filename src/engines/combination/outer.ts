// The outer axes of one grid. They are collocated at fixed values of z/√t, where a step of the heat equation only
// scales each mode, so they carry no error in time.
import type { Index } from "../../methods/index-set.js";
import { gaussHermite, type ModalRule, sincRule } from "../../methods/rules.js";
import { largestMagnitude } from "../../math/vectors.js";
import type { LognormalSum } from "../../models/lognormal-sum.js";
import { type GridAxis, growthTable } from "../lognormal/growth.js";
import type { Floats } from "../simd/floats.js";
import type { Loops } from "./loops.js";
import type { Workspace } from "./workspace.js";

export const OUTER_NODES = [1, 3, 5, 7, 9, 13, 19, 27, 39, 55, 77, 109, 155];
const MOST_HERMITE_NODES = 13;
/** Further out, the modes of an equally spaced rule drown in rounding. */
const SINC_REACH = { min: 5.5, max: 8 };

function ruleFor(axis: Float64Array, n: number): ModalRule {
  if (n <= MOST_HERMITE_NODES) return gaussHermite(n);
  return sincRule(n, Math.min(SINC_REACH.max, SINC_REACH.min + Math.round(2 * largestMagnitude(axis)) / 2));
}

export class OuterAxes {
  readonly loadings: readonly Float64Array[];
  readonly rules: readonly ModalRule[];
  /** The grid has one line along the first axis for each of its points, the last axis fastest. */
  readonly lines: number;
  /** The weight of each line. */
  readonly weights: readonly number[];
  private readonly steps: readonly ModalStep[];
  private readonly tables: GridAxis[] = [];

  constructor(legs: LognormalSum, { axes, rules }: Index, workspace: Workspace) {
    this.loadings = axes.map((j) => legs.axes[j + 1]);
    this.rules = rules.map((rule, m) => ruleFor(this.loadings[m], OUTER_NODES[rule]));
    let weights = [1];
    for (const rule of this.rules) {
      const products: number[] = [];
      for (const a of weights) for (let m = 0; m < rule.weights.length; m++) products.push(a * rule.weights[m]);
      weights = products;
    }
    this.weights = weights;
    this.lines = this.weights.length;
    this.steps = this.rules.map((rule) => workspace.modalStep(rule));
  }

  /** The axes at a time. Their tables are reused. */
  at(rootTime: number): readonly GridAxis[] {
    this.rules.forEach((rule, m) => {
      this.tables[m] = {
        weights: rule.weights,
        growth: growthTable(this.loadings[m], rule, rootTime, this.tables[m]?.growth),
      };
    });
    return this.tables;
  }

  /**
   * Takes a step back over which √t is multiplied by `ratio`. Both arrays are overwritten, and the one that holds the
   * outcome is returned.
   */
  step(ratio: number, values: Floats, spare: Floats): Floats {
    for (let m = 0, length = values.length; m < this.steps.length; m++) {
      const from = values;
      length /= this.rules[m].weights.length;
      this.steps[m].take(ratio, from, spare, length);
      values = spare;
      spare = from;
    }
    return values;
  }
}

/** The step along any axis with this rule. It keeps its last matrix. */
export class ModalStep {
  private readonly matrix: Floats;
  /** Each mode times the weights, one after another. */
  private readonly projections: Floats;
  private readonly decays: Floats;
  private readonly amounts: Floats;
  private readonly row: Floats;
  private ratio = NaN;

  constructor(
    private readonly rule: ModalRule,
    private readonly loops: Loops,
  ) {
    const { modes, weights } = rule;
    const n = weights.length;
    this.matrix = loops.floats((n * (n + 1)) / 2);
    this.projections = loops.floats(n * n);
    for (let k = 0; k < n; k++) for (let b = 0; b < n; b++) this.projections[k * n + b] = modes[k][b] * weights[b];
    this.decays = loops.floats(n);
    this.amounts = loops.floats(n);
    this.row = loops.floats(n);
  }

  /** @param length how far apart the axis's nodes lie in the arrays */
  take(ratio: number, from: Floats, to: Floats, length: number): void {
    if (ratio !== this.ratio) this.sumModes(ratio);
    this.loops.mix(this.matrix, this.rule.weights.length, from, to, length);
  }

  /** Each mode is scaled by ratio^order. A half turn leaves the matrix unchanged, so the rows to the middle are enough. */
  private sumModes(ratio: number): void {
    const { matrix, decays, amounts, row } = this;
    const { modes, orders } = this.rule;
    const n = row.length;
    const logRatio = Math.log(ratio);
    this.ratio = ratio;
    for (let k = 0; k < n; k++) decays[k] = k === 0 ? 1 : Math.exp(orders[k] * logRatio);
    for (let a = 0; 2 * a < n; a++) {
      for (let k = 0; k < n; k++) amounts[k] = decays[k] * modes[k][a];
      this.loops.addRows(row, 0, this.projections, amounts, 0);
      for (let b = 0; b < n; b++) matrix[a * n + b] = row[b];
    }
  }
}
