// The cells of the covariance functions, read into the input of their tasks. Nothing here needs Office.
import { MAX_HISTORY_CELLS, toGrid } from "../src/cells/grid.js";
import { entryOf, requiredGrid } from "../src/cells/items.js";
import { readScalar } from "../src/cells/list.js";
import { type LabelledMatrix, readMatrix } from "../src/cells/matrix.js";
import { refuseBlankVariance } from "../src/cells/slips.js";
import { readValue } from "../src/cells/value.js";
import type { TaskInput } from "../src/pricing/tasks.js";

/** An optional number, which a blank leaves out. */
function optional(name: string, range: unknown): number | undefined {
  return readScalar(name, toGrid(name, range)) || undefined;
}

export function marketOfCall([vols, correlation]: readonly unknown[]): TaskInput<"covariance"> {
  return {
    vols: readValue(entryOf("vols", vols), 0) as number | number[],
    correlation: readValue(entryOf("correlation", correlation), 0) as number | number[][],
  };
}

export function historyOfCall([prices, periodsPerYear, decay]: readonly unknown[]): TaskInput<"history"> {
  return {
    // Excel's error objects cannot be sent to a worker, and a grid holds them as text.
    cells: requiredGrid("prices", prices, MAX_HISTORY_CELLS),
    periodsPerYear: optional("periodsPerYear", periodsPerYear),
    decay: optional("decay", decay),
  };
}

export function matrixOfCall(name: string, range: unknown): LabelledMatrix {
  const found = readMatrix(name, requiredGrid(name, range));
  refuseBlankVariance(name, found.matrix);
  return found;
}
