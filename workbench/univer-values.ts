// Values to and from Univer's formula engine.
import {
  ArrayValueObject,
  type BaseValueObject,
  BooleanValueObject,
  type ErrorType,
  ErrorValueObject,
  NumberValueObject,
  StringValueObject,
} from "@univerjs/preset-sheets-core";
import type { Given } from "./arguments.js";
import { CellError, type Grid, type Value } from "./runtime.js";

function readValue(object: BaseValueObject | null | undefined | void): Value {
  if (!object || object.isNull()) return null;
  if (object.isError()) return new CellError(String(object.getValue()));
  return object.isLambda() ? new CellError() : object.getValue();
}

/** A reference arrives as an array even if it is one cell, so a bare null is an argument left out. */
export function readArgument(object: BaseValueObject): Given {
  if (!object.isArray()) return object.isNull() ? undefined : [[readValue(object)]];
  const array = object as ArrayValueObject;
  const [rows, columns] = [array.getRowCount(), array.getColumnCount()];
  if (rows < 1 || columns < 1) return [[new CellError("#REF!")]];
  return Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => readValue(array.get(row, column))),
  );
}

/** Each type is built by hand, because Univer's own factory would read the text "5%" as a number. */
function writeValue(value: Value): BaseValueObject {
  if (value instanceof CellError) return ErrorValueObject.create(value.code as ErrorType);
  if (typeof value === "string") return StringValueObject.create(value);
  return typeof value === "boolean" ? BooleanValueObject.create(value) : NumberValueObject.create(value ?? 0);
}

export function writeResult(grid: Grid): BaseValueObject {
  if (grid.length === 1 && grid[0].length === 1) return writeValue(grid[0][0]);
  return ArrayValueObject.create({
    calculateValueList: grid.map((row) => row.map(writeValue)),
    rowCount: grid.length,
    columnCount: grid[0].length,
    unitId: "",
    sheetId: "",
    row: -1,
    column: -1,
  });
}
