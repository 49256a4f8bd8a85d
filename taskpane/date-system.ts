import { workbookDateSystem } from "../functions/date-system.js";
import type { DateSystem } from "../src/time/moment.js";

export async function dateSystem(): Promise<DateSystem> {
  return typeof Excel === "undefined" ? "1900" : await workbookDateSystem();
}
