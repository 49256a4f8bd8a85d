// Plays Excel's part for custom functions: registers them with Univer, delivers their results, and cancels the calls
// of cells that have changed or gone.
import {
  ENGINE_FORMULA_PLUGIN_CONFIG_KEY,
  FormulaExecutedStateType,
  IActiveDirtyManagerService,
  IDescriptionService,
  IFunctionService,
  type ISetFormulaCalculationResultMutation,
  serializeRangeWithSheet,
  SetFormulaCalculationResultMutation,
  SetTriggerFormulaCalculationStartMutation,
} from "@univerjs/preset-sheets-core";
import {
  type FUniver,
  ICommandService,
  IConfigService,
  type IUnitRange,
  IUniverInstanceService,
  type Univer,
  type Workbook,
} from "@univerjs/presets";
import { CellCalls, keyOf, type Place } from "./cell-calls.js";
import type { Metadata } from "./metadata.js";
import { hintOf, HostedFunction } from "./univer-functions.js";
import { holdVolatiles } from "./volatiles.js";

/** Each delivery costs a calculation and a repaint, so results wait for the next tick. */
const TICK_MS = 15;
/**
 * While other calls still run, they also wait after the last calculation. Univer indexes every formula anew in each
 * one, so the wait is a multiple of the time that the last one took, which leaves the cores to the workers.
 */
const BATCH = { msPerCall: 5, mostForCalls: 500, perCalculation: 3, mostMs: 2000 };
/** Univer lets the page answer after this many formulas. */
const FORMULAS_PER_SLICE = 200;

export interface FunctionHost {
  /** Makes a cell's calls again. */
  recalculate(place: Place): void;
  /** For a workbook that has replaced another: cancels every call, and calculates all cells. */
  reset(): void;
  /** Calculates what edits have left to calculate, which Univer would otherwise do unannounced. */
  catchUp(): void;
  /** Whether every cell has its result, as of the last `catchUp`. */
  readonly isSettled: boolean;
}

/** Neighbours in a column become one range, since Univer checks every formula against every range. */
function rangesOf(places: Place[]): IUnitRange[] {
  const ranges: IUnitRange[] = [];
  places.sort((a, b) => a.sheetId.localeCompare(b.sheetId) || a.column - b.column || a.row - b.row);
  for (const { unitId, sheetId, row, column } of places) {
    const last = ranges.at(-1);
    if (last?.sheetId === sheetId && last.range.startColumn === column && last.range.endRow === row - 1)
      last.range.endRow = row;
    else
      ranges.push({ unitId, sheetId, range: { startRow: row, endRow: row, startColumn: column, endColumn: column } });
  }
  return ranges;
}

export function hostFunctions(univer: Univer, api: FUniver, metadata: Metadata): FunctionHost {
  const injector = univer.__getInjector();
  const commands = injector.get(ICommandService);
  const instances = injector.get(IUniverInstanceService);
  const functions = injector.get(IFunctionService);
  const dirtying = injector.get(IActiveDirtyManagerService);
  const volatiles = holdVolatiles(functions);
  const ready = new Map<string, Place>();
  const calls = new CellCalls(evaluateSoon);
  let isCalculating = false;
  let wasEdited = false;
  /** Whether a calculation has been asked for and has not begun. */
  let isDue = false;
  let [startedAt, calculatedAt] = [0, 0];
  let timer: ReturnType<typeof setTimeout> | undefined;

  function sheetOf({ unitId, sheetId }: Place) {
    return instances.getUnit<Workbook>(unitId)?.getSheetBySheetId(sheetId);
  }

  function addressOf(place: Place): string {
    return serializeRangeWithSheet(sheetOf(place)?.getName() ?? "", rangesOf([place])[0].range);
  }

  function evaluateSoon(place: Place): void {
    ready.set(keyOf(place), place);
    timer ??= setTimeout(deliver, TICK_MS);
  }

  /** Waits for a calculation under way, which Univer would otherwise stop and start again. */
  function deliver(): void {
    const forCalls = Math.min(BATCH.msPerCall * (calls.running + ready.size), BATCH.mostForCalls);
    const forCalculation = Math.min(BATCH.perCalculation * (calculatedAt - startedAt), BATCH.mostMs);
    const batchMs = calls.running && Math.max(forCalls, forCalculation);
    const isEarly = isCalculating || performance.now() - calculatedAt < batchMs;
    timer = isEarly ? setTimeout(deliver, TICK_MS) : undefined;
    if (isEarly) return;
    const dirtyRanges = rangesOf([...ready.values()]);
    ready.clear();
    calculate({ dirtyRanges });
  }

  function calculate(what: { dirtyRanges?: IUnitRange[]; forceCalculation?: boolean }): void {
    isDue = true;
    commands.syncExecuteCommand(SetTriggerFormulaCalculationStartMutation.id, what, { onlyLocal: true });
  }

  function forgetClearedCells(): void {
    for (const place of calls.places()) {
      const cell = sheetOf(place)?.getCellRaw(place.row, place.column);
      if (!cell?.f && !cell?.si) calls.forget(place);
    }
  }

  functions.registerExecutors(
    ...metadata.functions.map((declared) => new HostedFunction(declared, metadata, calls, addressOf)),
  );
  injector
    .get(IConfigService)
    .setConfig(ENGINE_FORMULA_PLUGIN_CONFIG_KEY, { intervalCount: FORMULAS_PER_SLICE }, { merge: true });
  injector.get(IDescriptionService).registerDescriptions(metadata.functions.map(hintOf));

  commands.onCommandExecuted(({ id, params }, options) => {
    if (id === SetFormulaCalculationResultMutation.id) {
      const { unitData } = params as ISetFormulaCalculationResultMutation;
      calls.endCalculation(
        ({ unitId, sheetId, row, column }) => unitData[unitId]?.[sheetId]?.[row]?.[column] !== undefined,
      );
    } else if (dirtying.get(id) && !options?.onlyLocal) {
      wasEdited = true;
    }
  });
  api.getFormula().calculationStart(() => {
    [isCalculating, isDue] = [true, false];
    startedAt = performance.now();
    volatiles.rewind();
    if (!wasEdited) return;
    wasEdited = false;
    volatiles.release();
    forgetClearedCells();
  });
  api.getFormula().calculationEnd((state) => {
    // Univer starts a stopped calculation again.
    isDue ||= state === FormulaExecutedStateType.STOP_EXECUTION;
    isCalculating = false;
    calculatedAt = performance.now();
  });

  return {
    recalculate(place) {
      calls.forget(place);
      evaluateSoon(place);
    },
    reset() {
      for (const place of calls.places()) calls.forget(place);
      ready.clear();
      volatiles.release();
      calculate({ forceCalculation: true });
    },
    catchUp: () => calculate({}),
    get isSettled() {
      return !isDue && !isCalculating && !timer && calls.running === 0;
    },
  };
}
