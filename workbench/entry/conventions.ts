// How the user's locale writes numbers and dates.
import type { FieldOrder } from "../../src/cells/date.js";
import type { DecimalMark } from "../../src/cells/number.js";

export interface Conventions {
  readonly decimal: DecimalMark;
  /** What groups thousands. */
  readonly group: string;
  readonly order: FieldOrder;
}

export function conventionsOf(locale: string): Conventions {
  const latin = { numberingSystem: "latn", calendar: "gregory" };
  const number = new Intl.NumberFormat(locale, latin).formatToParts(1234567.5);
  const part = (type: string) => number.find((each) => each.type === type)?.value;
  const first = new Intl.DateTimeFormat(locale, latin).formatToParts(0).find(({ type }) => type !== "literal")?.type;
  return {
    decimal: part("decimal") === "," ? "," : ".",
    group: part("group") ?? ",",
    order: first === "day" ? "dmy" : first === "month" ? "mdy" : "ymd",
  };
}

/** A number with all its digits. */
export function showNumber(x: number, { decimal }: Conventions): string {
  return String(x).replace(".", decimal);
}
