// Turns what a formula gives a function into the arguments that Excel would pass it.
import { BUSY } from "../taskpane/workbook.js";
import type { Metadata, ParameterMetadata } from "./metadata.js";
import { CellError, type Grid, type Value } from "./runtime.js";

/** A range, an array or a single value. Undefined where the formula leaves an argument out. */
export type Given = Grid | undefined;

/** The arguments of one call, or the error that the cell shows in its place. */
export type Arguments = readonly unknown[] | CellError;

type Options = Pick<Metadata, "allowErrorForDataTypeAny" | "allowCustomDataForDataTypeAny">;

/** The most calls that one formula may make by giving ranges in place of single values. */
const MAX_CALLS = 10_000;

const NUMBER = /^\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(%?)\s*$/i;

function toNumber(value: Exclude<Value, CellError>): number {
  if (typeof value !== "string") return Number(value);
  const match = NUMBER.exec(value);
  if (!match) throw new CellError();
  return Number(match[1]) / (match[2] ? 100 : 1);
}

function toBoolean(value: Exclude<Value, CellError>): boolean {
  if (typeof value !== "string") return Boolean(value);
  if (!/^(true|false)$/i.test(value)) throw new CellError();
  return value.toLowerCase() === "true";
}

/** Throws the CellError that takes the call's place. A blank stays null for `any`, as in Excel on the web. */
function convert(value: Value, { type = "any" }: ParameterMetadata, options: Options): unknown {
  if (value instanceof CellError) {
    // Excel calls no function while one of its inputs is still being calculated.
    if (type !== "any" || !options.allowErrorForDataTypeAny || BUSY.includes(value.code)) throw value;
    return options.allowCustomDataForDataTypeAny
      ? { type: "Error", basicType: "Error", basicValue: value.code }
      : value;
  }
  if (type === "number") return toNumber(value);
  if (type === "boolean") return toBoolean(value);
  if (type === "string") return typeof value === "boolean" ? String(value).toUpperCase() : String(value ?? "");
  return value;
}

/** A single row or column repeats to any size. Past the end of a longer one there is #N/A. */
function broadcast(grid: Grid, row: number, column: number): Value {
  const value = grid[grid.length === 1 ? 0 : row]?.[grid[0].length === 1 ? 0 : column];
  return value === undefined ? new CellError("#N/A") : value;
}

/**
 * The calls that a formula makes: usually one, but a range given for a single value makes one for each of its cells,
 * and their results spill in its shape.
 */
export function bindArguments(
  parameters: readonly ParameterMetadata[],
  given: readonly Given[],
  options: Options = {},
): Arguments[][] {
  const last = parameters.at(-1);
  const isShort = parameters.some(({ optional, repeating }, i) => i >= given.length && !optional && !repeating);
  if (isShort || (given.length > parameters.length && !last?.repeating)) return [[new CellError()]];

  const singles = given.filter(
    (grid, i): grid is Grid => !!grid && (parameters[i] ?? last).dimensionality !== "matrix",
  );
  const rows = Math.max(1, ...singles.map((grid) => grid.length));
  const columns = Math.max(1, ...singles.map((grid) => grid[0].length));
  if (rows * columns > MAX_CALLS) return [[new CellError()]];

  function bind(row: number, column: number): Arguments {
    const argument = (grid: Given, parameter: ParameterMetadata) => {
      if (!grid) return null;
      if (parameter.dimensionality !== "matrix") return convert(broadcast(grid, row, column), parameter, options);
      return grid.map((values) => values.map((value) => convert(value, parameter, options)));
    };
    try {
      return parameters.map((parameter, i) =>
        parameter.repeating ? given.slice(i).map((grid) => argument(grid, parameter)) : argument(given[i], parameter),
      );
    } catch (failure) {
      if (failure instanceof CellError) return failure;
      throw failure;
    }
  }
  return Array.from({ length: rows }, (_, row) => Array.from({ length: columns }, (_, column) => bind(row, column)));
}
