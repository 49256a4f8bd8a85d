// Dates are text in the form, and in cells they are serial numbers with a date's format.
import { type FieldOrder, showDate } from "../../src/time/date.js";
import {
  type DateSystem,
  dayOfNumber,
  daysOfText,
  isDate,
  isSerial,
  lacksDay,
  serialOf,
  textOfDate,
} from "../../src/time/moment.js";
import { ordersOf } from "../../src/terms/calendar.js";
import { findLayout } from "../../src/terms/table-layout.js";
import { holdsTimes, type Term, type TermName, TERMS } from "../../src/terms/terms.js";
import type { Values } from "./draft.js";
import { isTypable } from "./fields.js";
import type { TableCells, Value } from "../../src/cells/entry.js";

/** As a valuation date, it is written as a formula. */
export const TODAY = "today";

const DATED = TERMS.filter((term) => holdsTimes(term) && isTypable(term));
const spotsOf = ({ spots = [] }: Values) => [spots].flat() as number[];

/** The row and the column of each time in a table. A price of 45,000 beside it is no date. */
export function timePlaces(term: Term, cells: TableCells, values: Values): [number, number][] {
  if (term.shape !== "table" || !isTypable(term)) return [];
  const spots = spotsOf(values);
  const { isAcross, indent, lines } = findLayout(term, cells, Math.max(1, spots.length), spots);
  return lines.map(({ index }) => (isAcross ? [indent, index] : [index, indent]));
}

/** The values with each of their times changed. */
function mapTimes(values: Values, change: (time: unknown, term: Term) => unknown): Values {
  const changed = { ...values };
  for (const term of DATED) {
    const value = values[term.name];
    if (value === undefined) continue;
    if (term.shape !== "table") {
      const each = (time: unknown) => change(time, term);
      changed[term.name] = (typeof value === "object" ? (value as unknown[]).map(each) : each(value)) as Value;
    } else if (typeof value === "object") {
      const cells = (value as TableCells).map((row): unknown[] => [...row]);
      for (const [i, j] of timePlaces(term, value as TableCells, values)) cells[i][j] = change(cells[i][j], term);
      changed[term.name] = cells as TableCells;
    }
  }
  return changed;
}

/** The first term that holds a date. */
export function firstDated(values: Values): Term | undefined {
  let found: Term | undefined;
  mapTimes(values, (time, term) => (found ??= isDate(time) ? term : undefined));
  return found;
}

const systemOf = ({ dateSystem }: Values, workbooks?: DateSystem) => (dateSystem as DateSystem) ?? workbooks;

/** Text that may be two days, or names only a month, stays for the trade's own reader to refuse or to warn of. */
export function withSerials(values: Values, workbooks?: DateSystem): Values {
  const system = systemOf(values, workbooks);
  const orders: readonly FieldOrder[] = ordersOf(new Map(Object.entries(values) as [TermName, Value][]), system);
  return mapTimes(values, (time) => {
    const days = typeof time === "string" && isDate(time) && !lacksDay(time) ? daysOfText(time, orders) : [];
    return days.length === 1 && isSerial(serialOf(days[0], system)) ? serialOf(days[0], system) : time;
  });
}

export function withDateTexts(values: Values, workbooks?: DateSystem): Values {
  const system = systemOf(values, workbooks);
  return mapTimes(values, (time) => (isSerial(time) ? showDate(dayOfNumber(time, system) ?? 0) : time));
}

/** What TODAY() would give. */
export function serialOfToday(system?: DateSystem): number {
  return serialOf(daysOfText(textOfDate(new Date()))[0], system);
}
