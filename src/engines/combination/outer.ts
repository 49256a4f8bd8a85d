// The outer axes of one grid. They are collocated at fixed values of z/√t, where a step of the heat equation only
// scales each mode, so they carry no error in time.
import type { Index } from "../../grid/index-set.js";
import { gaussHermite, type ModalRule, sincRule } from "../../grid/rules.js";
import { largestMagnitude } from "../../math/vectors.js";
import type { Legs } from "../../models/blackscholes.js";
import { type GridAxis, growthTable } from "../lognormal/growth.js";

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
  private readonly matrices: Float64Array[];
  private readonly tables: GridAxis[] = [];

  constructor(legs: Legs, { axes, rules }: Index) {
    this.loadings = axes.map((j) => legs.axes[j + 1]);
    this.rules = rules.map((rule, m) => ruleFor(this.loadings[m], OUTER_NODES[rule]));
    this.weights = this.rules.reduce(
      (weights, rule) => weights.flatMap((a) => Array.from(rule.weights, (b) => a * b)),
      [1],
    );
    this.lines = this.weights.length;
    this.matrices = this.rules.map((rule) => new Float64Array(rule.nodes.length ** 2));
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

  /** Prepares a step back over which √t is multiplied by `ratio`. */
  prepare(ratio: number): void {
    for (let m = 0; m < this.rules.length; m++) {
      if (m > 0 && this.rules[m] === this.rules[m - 1]) this.matrices[m].set(this.matrices[m - 1]);
      else fillStep(this.matrices[m], this.rules[m], Math.log(ratio));
    }
  }

  /** Takes the prepared step. Both arrays are overwritten, and the one that holds the outcome is returned. */
  step(values: Float64Array, spare: Float64Array): Float64Array {
    let block = values.length;
    for (let m = 0; m < this.rules.length; m++) {
      const n = this.rules[m].weights.length;
      for (let start = 0; start < values.length; start += block)
        mix(this.matrices[m], n, values, spare, start, block / n);
      [values, spare] = [spare, values];
      block /= n;
    }
    return values;
  }
}

/** Sums the modes, each scaled by ratio^order. The matrix is unchanged by a half turn, so half of it is copied. */
function fillStep(matrix: Float64Array, { modes, orders, weights }: ModalRule, logRatio: number): void {
  const n = weights.length;
  matrix.fill(0);
  for (let k = 0; k < n; k++) {
    const mode = modes[k];
    const decay = k === 0 ? 1 : Math.exp(orders[k] * logRatio);
    for (let a = 0; 2 * a < n; a++) {
      for (let b = 0, left = decay * mode[a]; b < n; b++) matrix[a * n + b] += left * mode[b] * weights[b];
    }
  }
  for (let at = ((n + 1) / 2) * n; at < n * n; at++) matrix[at] = matrix[n * n - 1 - at];
}

/** Multiplies n consecutive runs of `length` values by an n × n matrix. n is odd, and at least 3. */
function mix(
  matrix: Float64Array,
  n: number,
  from: Float64Array,
  to: Float64Array,
  start: number,
  length: number,
): void {
  if (n === 3) return mixThree(matrix, from, to, start, length);
  for (let a = 0; a < n; a++) {
    const out = start + a * length;
    for (let j = 0, p = matrix[a * n]; j < length; j++) to[out + j] = p * from[start + j];
    for (let b = 1; b < n; b += 2) {
      const p = matrix[a * n + b];
      const q = matrix[a * n + b + 1];
      for (let j = 0, at = start + b * length; j < length; j++, at++)
        to[out + j] += p * from[at] + q * from[at + length];
    }
  }
}

/** Most axes have three nodes. */
function mixThree(matrix: Float64Array, from: Float64Array, to: Float64Array, start: number, length: number): void {
  const same = matrix[0], inward = matrix[1], across = matrix[2], outward = matrix[3], centre = matrix[4]; // prettier-ignore
  for (let at = start, end = start + length; at < end; at++) {
    const low = from[at];
    const middle = from[at + length];
    const high = from[at + 2 * length];
    to[at] = same * low + inward * middle + across * high;
    to[at + length] = outward * (low + high) + centre * middle;
    to[at + 2 * length] = across * low + inward * middle + same * high;
  }
}
