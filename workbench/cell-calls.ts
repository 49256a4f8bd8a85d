// Asynchronous calls for a formula engine that cannot wait. Evaluating a cell starts its calls, and when the last one
// ends the cell is evaluated again and finds the results. Only the calls of each cell's latest evaluation are kept,
// so memory follows the size of the sheet, and a call that is no longer wanted is cancelled.
import type { Grid, Invocation } from "./runtime.js";

export interface Place {
  readonly unitId: string;
  readonly sheetId: string;
  readonly row: number;
  readonly column: number;
}

interface Call {
  readonly invocation: Invocation;
  result?: Grid;
}

interface CellRecord {
  readonly place: Place;
  /** By function and arguments. */
  readonly calls: Map<string, Call>;
  running: number;
}

export const keyOf = ({ unitId, sheetId, row, column }: Place) => `${unitId}/${sheetId}/${row}/${column}`;

export class CellCalls {
  private readonly cells = new Map<string, CellRecord>();
  /** The calls that each cell has asked for in the calculation under way. */
  private readonly wanted = new Map<CellRecord, Set<string>>();

  private runningCalls = 0;

  /** @param onReady told of a cell that should be evaluated again */
  constructor(private readonly onReady: (place: Place) => void) {}

  /** The result of the call that `signature` names, or undefined while it runs. */
  resultOf(place: Place, signature: string, start: () => Invocation): Grid | undefined {
    const cell = this.cells.get(keyOf(place)) ?? { place, calls: new Map<string, Call>(), running: 0 };
    this.cells.set(keyOf(place), cell);
    this.wanted.set(cell, (this.wanted.get(cell) ?? new Set<string>()).add(signature));
    if (!cell.calls.has(signature)) this.begin(cell, signature, start());
    return cell.calls.get(signature)?.result;
  }

  /** Drops the calls that the cells of a finished calculation no longer made. */
  endCalculation(evaluated: (place: Place) => boolean): void {
    for (const cell of this.cells.values()) {
      const wanted = this.wanted.get(cell);
      if (!wanted) {
        if (evaluated(cell.place)) this.forget(cell.place);
        continue;
      }
      const wasRunning = cell.running > 0;
      for (const signature of cell.calls.keys()) if (!wanted.has(signature)) this.drop(cell, signature);
      // A wanted call may have ended while an unwanted one held the cell back.
      if (wasRunning && cell.running === 0) this.onReady(cell.place);
    }
    this.wanted.clear();
  }

  /** Drops all of a cell's calls, so that its next evaluation makes them again. */
  forget(place: Place): void {
    const cell = this.cells.get(keyOf(place));
    if (!cell) return;
    for (const signature of cell.calls.keys()) this.drop(cell, signature);
    this.cells.delete(keyOf(place));
  }

  get running(): number {
    return this.runningCalls;
  }

  places(): Place[] {
    return Array.from(this.cells.values(), ({ place }) => place);
  }

  private begin(cell: CellRecord, signature: string, invocation: Invocation): void {
    const call: Call = { invocation };
    cell.calls.set(signature, call);
    cell.running++;
    this.runningCalls++;
    void invocation.result.then((result) => {
      if (cell.calls.get(signature) !== call) return;
      call.result = result;
      this.runningCalls--;
      if (--cell.running === 0) this.onReady(cell.place);
    });
  }

  private drop(cell: CellRecord, signature: string): void {
    const call = cell.calls.get(signature);
    cell.calls.delete(signature);
    if (!call || call.result) return;
    cell.running--;
    this.runningCalls--;
    call.invocation.cancel();
  }
}
