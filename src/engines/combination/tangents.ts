// First derivatives of a sweep. Each is a field that obeys the sweep's own equations, linearised, with the derivative
// of the legs as its source. They are the exact derivatives of the grid's price, with no bump to choose.
import { carry, type LognormalSum } from "../../models/lognormal-sum.js";
import type { SensitivityTotals } from "../lognormal/leg-sensitivities.js";
import type { Floats } from "../simd/floats.js";
import type { ConstrainedField } from "./american.js";
import type { Grid } from "./grid.js";
import { LegValues } from "./leg-values.js";

/** The derivative of each leg's `carry` by its yield. */
export function carryByYields({ amounts, yields }: LognormalSum, from: number, to: number): Float64Array {
  return amounts.map((amount, i) => amount * (to * Math.exp(-yields[i] * to) - from * Math.exp(-yields[i] * from)));
}

/** Which fields are wanted, beyond those for the assets' amounts and the strike's yield. */
export interface Wanted {
  readonly byYields: boolean;
  readonly byAxis: boolean;
}

/**
 * The fields come in this order: the log of each asset's amount, the strike's yield, each asset's yield, and the log
 * of the first axis.
 */
export class Tangents {
  readonly assets: number;
  readonly fields: ConstrainedField[];
  private readonly yieldValues: LegValues;
  private byRate = 0;
  private readonly source: Floats;
  private readonly leg: Floats;

  constructor(
    private readonly grid: Grid,
    private readonly wanted: Wanted,
  ) {
    this.assets = grid.legs.amounts.length - 1;
    const length = (wanted.byYields ? 2 : 1) * this.assets + (wanted.byAxis ? 2 : 1);
    this.fields = Array.from({ length }, () => ({ ...grid.field(), force: grid.field().values }));
    this.yieldValues = new LegValues(this.assets, grid.workspace, grid.outer);
    this.source = grid.workspace.line();
    this.leg = grid.workspace.line();
  }

  /** Follows the grid's spreading of some amounts, given their derivatives by the yields. */
  spread(byYields: Float64Array): void {
    const { rootTime, meshRootTime } = this.grid.legValues;
    this.byRate = byYields[this.assets];
    if (this.wanted.byYields) this.yieldValues.spread(byYields, rootTime, meshRootTime);
  }

  /** The derivative of the spread legs along a line. The array is reused. */
  sourceOf(field: number, line: number): Floats {
    const { assets, source, leg } = this;
    const { legValues, mesh, legs } = this.grid;
    if (field < assets) return legValues.asset(field, line, source);
    if (field === assets) return source.fill(this.byRate);
    if (this.wanted.byYields && field <= 2 * assets) return this.yieldValues.asset(field - assets - 1, line, source);
    source.fill(0);
    for (let i = 0; i < assets; i++) {
      if (legValues.amount(i, line) === 0) continue;
      const b = legs.axes[0][i] * legValues.meshRootTime;
      legValues.asset(i, line, leg);
      for (let j = 0; j < source.length; j++) source[j] += leg[j] * b * (mesh.nodes[j] - b);
    }
    return source;
  }

  /** Brings the fields from the first time after today to today. */
  finish(time: number, totals: SensitivityTotals): void {
    const { grid, assets } = this;
    const means = this.fields.map(({ values }) => grid.mean(values));
    const [paid, paidByYields] = [carry(grid.legs, 0, time), carryByYields(grid.legs, 0, time)];
    for (let i = 0; i < assets; i++) {
      totals.first[i] = grid.legs.amounts[i] + means[i] - paid[i];
      if (this.wanted.byYields) totals.byYields[i] = means[assets + 1 + i] - paidByYields[i];
    }
    totals.byRate = means[assets] - paidByYields[assets];
  }
}
