// What the pane calls a book's scenarios.
import type { BookRecord } from "../../functions/log.js";
import { showDate } from "../../src/time/date.js";
import { dayOfNumber } from "../../src/time/moment.js";
import { dateSystem } from "../date-system.js";
import { useAnswer } from "../ui/answer.js";

/** One for each scenario. A date reaches a function as a number, and only its column's head says that it is one. */
export function useScenarioNames({ scenarios = [], head }: BookRecord): string[] {
  const { value: system } = useAnswer(dateSystem, []);
  const isDated = /date|day/i.test(String(head?.[0][0]));
  return scenarios.map(({ label }, k) => {
    const day = isDated && typeof label === "number" ? dayOfNumber(label, system ?? "1900") : undefined;
    return day === undefined ? String(label ?? `Scenario ${k + 1}`) : showDate(day);
  });
}
