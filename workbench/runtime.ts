// The `CustomFunctions` global that Excel gives an add-in, and one call through it.
import type { FunctionMetadata } from "./metadata.js";

const ErrorCode = {
  invalidValue: "#VALUE!",
  notAvailable: "#N/A",
  divisionByZero: "#DIV/0!",
  invalidNumber: "#NUM!",
  nullReference: "#NULL!",
  invalidName: "#NAME?",
  invalidReference: "#REF!",
} as const;

/** An error value, in a cell or on its way to one. The add-in knows this class as `CustomFunctions.Error`. */
export class CellError {
  constructor(
    readonly code: string = ErrorCode.invalidValue,
    readonly message?: string,
  ) {}
}

/** A blank is null. */
export type Value = string | number | boolean | null | CellError;
/** Rectangular, and never empty. */
export type Grid = readonly (readonly Value[])[];

type Implementation = (...args: unknown[]) => unknown;

const implementations = new Map<string, Implementation>();

function associate(id: string | Record<string, Implementation>, implementation?: Implementation): void {
  if (typeof id !== "string") for (const entry of Object.entries(id)) associate(...entry);
  else if (implementation) implementations.set(id.toUpperCase(), implementation);
}

export const CustomFunctions = { associate, Error: CellError, ErrorCode };

function toValue(result: unknown): Value {
  if (typeof result === "number") return Number.isFinite(result) ? result : new CellError(ErrorCode.invalidNumber);
  if (typeof result === "string" || typeof result === "boolean" || result instanceof CellError) return result;
  return result === null || result === undefined ? null : new CellError();
}

function toGrid(result: unknown): Grid {
  if (!Array.isArray(result)) return [[toValue(result)]];
  const isRectangle =
    result[0]?.length > 0 && result.every((row) => Array.isArray(row) && row.length === result[0].length);
  return isRectangle ? result.map((row: unknown[]) => Array.from(row, toValue)) : [[new CellError()]];
}

export interface Invocation {
  /** Never rejects: a failure is an error value. */
  readonly result: Promise<Grid>;
  cancel(): void;
}

export function invoke({ id, options }: FunctionMetadata, args: readonly unknown[], address: string): Invocation {
  const invocation: CustomFunctions.CancelableInvocation = {
    functionName: id,
    ...(options?.requiresAddress && { address }),
  };
  const call = async () => {
    const implementation = implementations.get(id.toUpperCase());
    if (!implementation) throw new CellError(ErrorCode.invalidName);
    return implementation(...args, invocation);
  };
  return {
    result: call().then(toGrid, (failure) => [[failure instanceof CellError ? failure : new CellError()]]),
    cancel: () => void (options?.cancelable && invocation.onCanceled?.()),
  };
}
