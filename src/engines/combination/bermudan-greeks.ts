// The sensitivities of a Bermudan on one grid. All curvature comes from the kinks: at each date, the density of the
// paths still alive at the kink, times ∇f ∇fᵀ/|f′|, f being the worth of waiting. That is positive by construction.
import { sum } from "../../math/vectors.js";
import { prepaidForwards } from "../../models/lognormal-sum.js";
import { SensitivityTotals } from "../lognormal/leg-sensitivities.js";
import { type BermudanWatcher, type Decision, stepBetweenDates, sweepBermudan } from "./bermudan.js";
import type { Grid } from "./grid.js";
import { findKinks, type Kink, valueAt, wherePositive } from "./kink.js";
import { carryByYields, Tangents } from "./tangents.js";

/** A kink with the derivatives of f there by the log of each asset's amount. */
export interface DateKink {
  readonly line: number;
  readonly kink: Kink;
  readonly gradient: Float64Array;
}

/** Passes the tangents on one line through a decision, and returns its kinks. */
export function decideTangents(tangents: Tangents, line: number, waiting: Float64Array, strength: number): DateKink[] {
  const offset = line * waiting.length;
  const kinks = findKinks(waiting).map((kink) => ({ line, kink, gradient: new Float64Array(tangents.assets) }));
  tangents.fields.forEach(({ values }, field) => {
    const change = tangents.sourceOf(field, line);
    for (let j = 0; j < change.length; j++) change[j] += values[offset + j];
    if (field < tangents.assets) for (const { kink, gradient } of kinks) gradient[field] = valueAt(kink, change);
    wherePositive(waiting, change, values, offset, strength);
  });
  return kinks;
}

/** @param alive the density of the paths not yet stopped, over the density of all */
export function addKinks(
  grid: Grid,
  kinks: readonly DateKink[],
  alive: Float64Array,
  time: number,
  totals: SensitivityTotals,
): void {
  const { nodes, weights } = grid.mesh;
  for (const { line, kink, gradient } of kinks) {
    const root = valueAt(kink, nodes);
    const mass = weights[kink.inside] * Math.exp((nodes[kink.inside] ** 2 - root ** 2) / 2);
    totals.addCurvature(
      (grid.outer.weights[line] * mass * valueAt(kink, alive, line * grid.n)) / kink.slope,
      gradient,
      time,
    );
  }
}

interface Recorded {
  readonly decision: Decision;
  readonly waiting: Float64Array[];
  readonly kinks: DateKink[];
}

export function bermudanSensitivities(
  grid: Grid,
  dates: readonly number[],
  fineness: number,
  byYields: boolean,
): SensitivityTotals {
  const tangents = new Tangents(grid, { byYields, byAxis: false });
  const records: Recorded[] = [];
  const watcher: BermudanWatcher = {
    fields: tangents.fields,
    atDecision(decision, line, waiting) {
      const { from, to, strength } = decision;
      if (line === 0) {
        records.unshift({ decision, waiting: [], kinks: [] });
        tangents.spread(to ? carryByYields(grid.legs, from, to).map((paid) => -paid) : prepaidForwards(grid.legs));
      }
      records[0].waiting.push(waiting.slice());
      records[0].kinks.push(...decideTangents(tangents, line, waiting, strength));
    },
  };
  const excess = sweepBermudan(grid, dates, fineness, watcher);
  const totals = new SensitivityTotals(tangents.assets, dates.length === 1);
  totals.price = sum(grid.legs.amounts) + excess;
  tangents.finish(records[0].decision.from, totals);

  const alive = { values: grid.field().values.fill(1) };
  for (const { decision, waiting, kinks } of records) {
    const { from, to, strength } = decision;
    addKinks(grid, kinks, alive.values, from, totals);
    if (!to) break;
    waiting.forEach((f, line) => {
      wherePositive(f, alive.values.slice(line * grid.n, (line + 1) * grid.n), alive.values, line * grid.n, strength);
    });
    stepBetweenDates(grid, [alive], from, to, fineness);
  }
  return totals;
}
