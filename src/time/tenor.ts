// Lengths of time as a market quotes them, and the calendar arithmetic that they need. A day is counted from 1970.

export interface Tenor {
  readonly months: number;
  readonly days: number;
}

export const DAYS_A_YEAR = 365;
export const DAY_MS = 86_400_000;

const UNITS: readonly (readonly [RegExp, Tenor])[] = [
  [/^(d|days?)$/, { months: 0, days: 1 }],
  [/^(w|wks?|weeks?)$/, { months: 0, days: 7 }],
  [/^(m|mos?|mths?|months?)$/, { months: 1, days: 0 }],
  [/^(y|yrs?|years?)$/, { months: 12, days: 0 }],
];
/** The money market's names, by the days from today to their end. */
const SHORT_DATES: readonly (readonly [RegExp, number])[] = [
  [/^(o\/?n|overnight)$/, 1],
  [/^(t\/?n|tom[ /-]?next)$/, 2],
];
const PART = /(\d{1,5}(?:\.\d+)?)[\s-]*([a-z]+)\s*/g;
const LONGEST_TENOR = 40;

/** The tenor that text spells, as in ON, 2W, 1Y6M, 1.5Y or "3 months". A minus sign puts it in the past. */
export function parseTenor(cell: string): Tenor | undefined {
  if (cell.length > LONGEST_TENOR) return undefined;
  const text = cell.trim().toLowerCase();
  const short = SHORT_DATES.find(([name]) => name.test(text));
  if (short) return { months: 0, days: short[1] };
  const rest = text.replace(PART, "");
  if (rest === text || !/^[+-]?$/.test(rest) || !text.startsWith(rest)) return undefined;
  const sign = rest === "-" ? -1 : 1;
  let [months, days] = [0, 0];
  for (const [, count, name] of text.matchAll(PART)) {
    const unit = UNITS.find(([names]) => names.test(name))?.[1];
    if (!unit) return undefined;
    months += sign * Number(count) * unit.months;
    days += sign * Number(count) * unit.days;
  }
  return { months, days };
}

/** As Excel's EDATE: the same day of the month, or the last day of a month that is too short. */
export function addMonths(day: number, months: number): number {
  const date = new Date(day * DAY_MS);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + months];
  return Math.min(Date.UTC(year, month, date.getUTCDate()), Date.UTC(year, month + 1, 0)) / DAY_MS;
}

/** @param today if it is known, whole months are calendar months from it */
export function tenorInYears({ months, days }: Tenor, today?: number): number {
  if (today === undefined) return months / 12 + days / DAYS_A_YEAR;
  const whole = Math.trunc(months);
  return (addMonths(today, whole) - today + days) / DAYS_A_YEAR + (months - whole) / 12;
}
