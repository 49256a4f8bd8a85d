// First derivatives of a sweep. Each is a field that obeys the sweep's own equations, linearised, with the derivative
// of the legs as its source. They are the exact derivatives of the grid's price, with no bump to choose.
import { carry, owedAtMaturity } from "../../models/blackscholes.js";
import type { SensitivityTotals } from "../lognormal/leg-sensitivities.js";
import type { HeldField } from "./american.js";
import type { Grid } from "./grid.js";

/** The fields come in this order: the log of each asset's amount, the strike's yield, the log of the first axis. */
export class Tangents {
  readonly assets: number;
  readonly fields: HeldField[];
  private readonly source: Float64Array;
  private readonly leg: Float64Array;

  constructor(
    private readonly grid: Grid,
    withAxis: boolean,
  ) {
    this.assets = grid.legs.amounts.length - 1;
    this.fields = Array.from({ length: this.assets + (withAxis ? 2 : 1) }, () => ({
      ...grid.field(),
      force: grid.field().values,
    }));
    this.source = new Float64Array(grid.n);
    this.leg = new Float64Array(grid.n);
  }

  /**
   * The derivative of the spread legs along a line. The array is reused.
   *
   * @param cashByRate the derivative of the strike's spread amount by its yield
   */
  sourceOf(field: number, line: number, cashByRate: number): Float64Array {
    const { assets, source, leg } = this;
    const { legValues, mesh, legs } = this.grid;
    if (field < assets) return legValues.asset(field, line, source);
    if (field === assets) return source.fill(cashByRate);
    source.fill(0);
    for (const i of legValues.active) {
      const b = legs.axes[0][i] * legValues.meshRootTime;
      legValues.asset(i, line, leg);
      for (let j = 0; j < source.length; j++) source[j] += leg[j] * b * (mesh.nodes[j] - b);
    }
    return source;
  }

  /** The derivative by the strike's yield of what its leg is owed at maturity. */
  owedByRate(): number {
    return -owedAtMaturity(this.grid.legs)[this.assets];
  }

  /** The same of the yield that it pays between two times. */
  carryByRate(from: number, to: number): number {
    const [amount, y] = [this.grid.legs.amounts[this.assets], this.grid.legs.yields[this.assets]];
    return amount * (to * Math.exp(-y * to) - from * Math.exp(-y * from));
  }

  /** Brings the fields from the first time after today to today. */
  finish(time: number, totals: SensitivityTotals): void {
    const { grid, assets, fields } = this;
    const paid = carry(grid.legs, 0, time);
    for (let i = 0; i < assets; i++) totals.first[i] = grid.legs.amounts[i] + grid.mean(fields[i].values) - paid[i];
    totals.byRate = grid.mean(fields[assets].values) - this.carryByRate(0, time);
  }
}
