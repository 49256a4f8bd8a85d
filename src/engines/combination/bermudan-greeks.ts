// The sensitivities of a Bermudan on one grid. All curvature comes from the kinks at its dates, and is positive by
// construction.
import { sum } from "../../math/vectors.js";
import type { StopTotals } from "../lognormal/stop-totals.js";
import { stepBetweenDates, sweepBermudan } from "./bermudan.js";
import type { Grid } from "./grid.js";
import { Survivors } from "./survivors.js";
import { type RecordedDecision, Tangents } from "./tangents.js";

export function bermudanSensitivities(grid: Grid, dates: readonly number[], fineness: number): StopTotals {
  const tangents = new Tangents(grid);
  const records: RecordedDecision[] = [];
  const excess = sweepBermudan(grid, dates, fineness, {
    fields: tangents.fields,
    atDecision(decision, line, waiting) {
      if (line === 0) records.unshift({ decision, waiting: [], kinks: [] });
      tangents.decide(records[0], line, waiting);
    },
  });
  const survivors = new Survivors(grid);
  survivors.totals.price = sum(grid.legs.amounts) + excess;
  for (const record of records) {
    const { at, until } = record.decision;
    survivors.pass(record);
    if (until) stepBetweenDates(grid, [survivors.alive], at.time, until.time, fineness);
  }
  return survivors.totals;
}
