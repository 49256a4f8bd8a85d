// A date reaches a function as a serial number, which in some workbooks counts from 1904. Nothing in a call says so, and
// `Workbook.use1904DateSystem` is only in preview, so the workbook is asked for the serial of a known date.
import type { DateSystem } from "../src/time/moment.js";
import { findTerm } from "../src/terms/names.js";

/** DATE(2000, 1, 1) in the 1904 system. */
const KNOWN_SERIAL = 35_064;
/** One answer serves a burst of calls. It is not kept, since the setting can change and raises no event. */
const KEPT_MS = 2000;
const PATIENCE_MS = 3000;

let last: { readonly at: number; readonly system: Promise<DateSystem> } | undefined;

async function ask(): Promise<DateSystem> {
  return Excel.run({ delayForCellEdit: true }, async (context) => {
    const serial = context.workbook.functions.date(2000, 1, 1).load("value");
    await context.sync();
    return serial.value === KNOWN_SERIAL ? "1904" : "1900";
  });
}

/** A workbook that gives no answer is taken for what it was before. */
export function workbookDateSystem(): Promise<DateSystem> {
  if (last && performance.now() - last.at < KEPT_MS) return last.system;
  const before = last?.system ?? "unknown";
  const late = new Promise<DateSystem>((resolve) => setTimeout(() => resolve(before), PATIENCE_MS));
  last = { at: performance.now(), system: Promise.race([ask().catch(() => before), late]) };
  return last.system;
}

function namesValuationDate(value: unknown): boolean {
  if (Array.isArray(value)) return value.some((one) => typeof one !== "number" && namesValuationDate(one));
  return (
    typeof value === "string" && value.length < 40 && findTerm(value.trim().replace(/:$/, ""))?.name === "valuationDate"
  );
}

/** These take no terms, though a history may have a column headed "As of". */
export const WITHOUT_TERMS = ["SGCOV", "SGHISTCOV", "SGHISTINFO", "SGNEARESTCORR", "SGPCA"];

/** Whether a call has dates, and a workbook to ask about them. */
export function needsDateSystem(id: string, args: readonly unknown[]): boolean {
  return typeof Excel !== "undefined" && !WITHOUT_TERMS.includes(id) && namesValuationDate(args);
}

/** @param args of a function whose last argument is `terms…`. A `dateSystem` of their own comes later, and overrides. */
export async function withDateSystem(args: readonly unknown[]): Promise<readonly unknown[]> {
  const terms = args.at(-1);
  const system = await workbookDateSystem();
  if (!Array.isArray(terms) || system === "1900") return args;
  return [...args.slice(0, -1), [[["dateSystem"]], [[system]], ...terms]];
}
