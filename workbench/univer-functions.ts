// The functions of functions.json as Univer executors and hints. Univer's own asynchronous functions would not do:
// they run one cell at a time, turn blanks into 0, and stop all calculation after one failure.
import {
  BaseFunction,
  type BaseValueObject,
  ErrorType,
  FunctionType,
  type IFunctionInfo,
} from "@univerjs/preset-sheets-core";
import { splitCall } from "../taskpane/formula.js";
import { type Arguments, bindArguments } from "./arguments.js";
import type { CellCalls, Place } from "./cell-calls.js";
import type { FunctionMetadata, Metadata } from "./metadata.js";
import { CellError, type Grid, invoke } from "./runtime.js";
import { readArgument, writeResult } from "./univer-values.js";

/** What a cell shows while it waits. */
export const BUSY = ErrorType.CONNECT;

export function placeOf({ unitId, subUnitId, row, column }: BaseFunction): Place {
  return { unitId: unitId ?? "", sheetId: subUnitId ?? "", row, column };
}

export class HostedFunction extends BaseFunction {
  constructor(
    private readonly declared: FunctionMetadata,
    private readonly metadata: Metadata,
    private readonly calls: CellCalls,
    private readonly addressOf: (place: Place) => string,
  ) {
    super(declared.name.toUpperCase());
  }

  override calculate(...given: BaseValueObject[]): BaseValueObject {
    const place = placeOf(this);
    const bound = bindArguments(this.declared.parameters, given.map(readArgument), this.metadata);
    const results = bound.map((row) => row.map((args) => this.resultOf(place, args)));
    if (!results.every((row): row is Grid[] => !row.includes(undefined))) return writeResult([[new CellError(BUSY)]]);
    const isSingle = results.length === 1 && results[0].length === 1;
    return writeResult(isSingle ? results[0][0] : results.map((row) => row.map((grid) => grid[0][0])));
  }

  private resultOf(place: Place, args: Arguments): Grid | undefined {
    if (args instanceof CellError) return [[args]];
    const signature = this.declared.id + JSON.stringify(args);
    return this.calls.resultOf(place, signature, () => invoke(this.declared, args, this.addressOf(place)));
  }
}

/** What Univer shows while a formula is typed. */
export function hintOf({ name, description = "", parameters }: FunctionMetadata): IFunctionInfo {
  const [meaning, example = ""] = description.split(/\s*Example: /);
  const given = splitCall(example).args.map((text) => text.trim());
  return {
    functionName: name.toUpperCase(),
    functionType: FunctionType.Financial,
    description: meaning,
    abstract: meaning,
    functionParameter: parameters.map(({ name, description = "", optional, repeating }, i) => ({
      name,
      detail: description,
      example: given.slice(i, repeating ? undefined : i + 1).join(", "),
      require: optional || repeating ? 0 : 1,
      repeat: repeating ? 1 : 0,
    })),
  };
}
