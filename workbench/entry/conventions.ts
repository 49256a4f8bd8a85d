// How the user's locale writes numbers and dates.
import type { FieldOrder } from "../../src/time/date.js";
import type { DecimalMark } from "../../src/text/number.js";

export interface Conventions {
  readonly decimal: DecimalMark;
  /** What groups thousands. */
  readonly group: string;
  readonly order: FieldOrder;
}

/** A browser's language as a tag that Intl takes. Chromium on Linux may give "en-US@posix". */
export function localeOf(language: string): string {
  try {
    return Intl.getCanonicalLocales(language.replace(/[@.].*/, "").replaceAll("_", "-"))[0];
  } catch {
    return "en-US";
  }
}

export function conventionsOf(language: string): Conventions {
  const locale = localeOf(language);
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
