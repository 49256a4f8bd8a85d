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

  at(rootTime: number): GridAxis[] {
    return this.rules.map((rule, m) => ({
      weights: rule.weights,
      growth: growthTable(this.loadings[m], rule, rootTime),
    }));
  }

  /** Prepares a step back over which √t is multiplied by `ratio`. */
  prepare(ratio: number): void {
    this.rules.forEach(({ modes, orders, weights }, m) => {
      const n = weights.length;
      const matrix = this.matrices[m].fill(0);
      modes.forEach((mode, k) => {
        const decay = ratio ** orders[k];
        for (let a = 0; a < n; a++) {
          for (let b = 0, left = decay * mode[a]; b < n; b++) matrix[a * n + b] += left * mode[b] * weights[b];
        }
      });
    });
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

/** Multiplies n consecutive runs of `length` values by an n × n matrix. n is odd, and at least 3. */
function mix(
  matrix: Float64Array,
  n: number,
  from: Float64Array,
  to: Float64Array,
  start: number,
  length: number,
): void {
  for (let a = 0; a < n; a++) {
    const out = start + a * length;
    const [p0, p1, p2] = [matrix[a * n], matrix[a * n + 1], matrix[a * n + 2]];
    for (let j = 0, at = start; j < length; j++, at++) {
      to[out + j] = p0 * from[at] + p1 * from[at + length] + p2 * from[at + 2 * length];
    }
    for (let b = 3; b < n; b += 2) {
      const p = matrix[a * n + b];
      const q = matrix[a * n + b + 1];
      for (let j = 0, at = start + b * length; j < length; j++, at++)
        to[out + j] += p * from[at] + q * from[at + length];
    }
  }
}
