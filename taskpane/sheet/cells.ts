// The cells that the pane writes, in the colours that financial models use: inputs blue, results shaded.
import { isLabel } from "../../src/text/number.js";
import type { Style, Written } from "../workbook.js";

const GREY = "#616161";
const HEADING: Style = { bold: true, rule: GREY };

/** Of the first column, and of the others, in pixels. */
export const WIDTHS = { label: 170, number: 104 };

export const title = (value: string): Written => ({ value, style: { bold: true, size: 16 } });
export const note = (value: string): Written => ({ value, style: { color: GREY } });
export const label = (value: string): Written => (value ? { value } : {});
export const heading = (value: string): Written => ({ value, style: HEADING });

/** The head of a column of numbers. With no value, it only dresses a cell that a formula spills into. */
export function columnHead(value?: string): Written {
  return { value, style: { ...HEADING, right: true } };
}

/** The units under the head of a column. */
export const unitHead = (value: string): Written => ({
  value,
  style: { color: GREY, size: 9, right: true, rule: GREY },
});

export function headings(first: string, rest: readonly string[]): Written[] {
  return [heading(first), ...rest.map((name) => columnHead(name))];
}

/** Whether a term sheet may start with these names. A number among them, or one name alone, would pass for a term's value. */
export function canHeadTerms(names: readonly string[]): boolean {
  return names.length > 1 && names.every((name) => isLabel(name));
}

export function inputs(values: readonly (number | string)[], format = "General"): Written[] {
  const style: Style = { color: "#0f54c4", right: true, format };
  return values.map((value) => ({ value, style }));
}

export const DATE_FORMAT = "yyyy-mm-dd";

/** A day, given as in 2027-03-15. As a formula it is the same day in a workbook that counts from 1904. */
export function date(day: string): Written {
  return { formula: `=DATE(${day.split("-").map(Number).join(", ")})`, style: inputs([day], DATE_FORMAT)[0].style };
}

/** A name, and the inputs beside it. */
export function row(name: string, values: readonly (number | string)[], format?: string): Written[] {
  return [label(name), ...inputs(values, format)];
}

export function result(formula: string, format = "0.000000"): Written {
  return { formula, style: { bold: true, fill: "#e6f1fb", format } };
}

/** Empty cells, formatted for the numbers that will spill into them. */
export function spillRoom(formats: readonly string[]): Written[] {
  return formats.map((format) => ({ style: { format } }));
}

export function repeat<Item>(count: number, item: Item): Item[] {
  return new Array<Item>(count).fill(item);
}

/** A matrix term, with its name beside the first row. */
export function matrixRows(name: string, matrix: readonly (readonly number[])[], format: string): Written[][] {
  return matrix.map((row, i) => [i === 0 ? label(name) : {}, ...inputs(row, format)]);
}

export function columnWidths(numbers: number): number[] {
  return [WIDTHS.label, ...repeat(numbers, WIDTHS.number)];
}

/** For the columns of SGCONVERGENCE. */
export const CONVERGENCE_FORMATS = ["0", "#,##0", "0.000000000", "0.0E+00", "0.0"];
