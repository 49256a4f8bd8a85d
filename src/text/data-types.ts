// Excel's data types: objects that arrive in place of a cell's plain value (`Excel.CellValue` in Office.js).

/** The fields that are read, of any of them. `code` is that of a `CustomFunctions.Error`, which older builds send. */
interface DataType {
  readonly type?: unknown;
  readonly basicType?: unknown;
  readonly basicValue?: unknown;
  readonly errorType?: unknown;
  readonly code?: unknown;
  readonly text?: unknown;
  readonly elements?: unknown;
}

const UNREADABLE = "#VALUE!";

/** Whether text is one of Excel's errors, such as #N/A or #DIV/0!. */
export function isErrorValue(value: unknown): boolean {
  return typeof value === "string" && /^#(N\/A|GETTING_DATA|[A-Z][A-Z/0_]*[!?])$/.test(value);
}

/** The rows of an array that is held in one cell. */
export function elementsOf(value: unknown): unknown[][] | undefined {
  const { type, elements } = (value ?? {}) as DataType;
  return type === "Array" && Array.isArray(elements) && elements.every(Array.isArray) ? elements : undefined;
}

/** A value as a plain cell would hold it: null for a blank, and its text for an error. */
export function plainValue(value: unknown): number | string | boolean | null {
  if (typeof value === "number" || typeof value === "string" || typeof value === "boolean") return value;
  if (value === null || value === undefined) return null;
  const { type, basicType, basicValue, errorType, code, text } = value as DataType;
  if (type === "Empty" || basicType === "Empty") return null;
  // The text of an error may be in the user's language.
  if (errorType === "NotAvailable") return "#N/A";
  // A stock stands for its name. A name such as 7203 must not pass for its price.
  if (type === "Entity" || type === "LinkedEntity") {
    return typeof text === "string" && /[^\P{L}e]/iu.test(text) ? text : UNREADABLE;
  }
  const elements = elementsOf(value);
  if (elements) return elements.length === 1 && elements[0].length === 1 ? plainValue(elements[0][0]) : UNREADABLE;
  if (type === "Error" || basicType === "Error" || basicValue === undefined) {
    return ([basicValue, code].find(isErrorValue) as string | undefined) ?? UNREADABLE;
  }
  return typeof basicValue === "object" ? UNREADABLE : plainValue(basicValue);
}
