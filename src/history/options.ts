// What a user can say about a history, in a formula, the pane or the command.
import { listOr, PricingError, show } from "../errors.js";
import { foldName } from "../terms/names.js";

/** 1.5% is 0.015 among `simple` returns and 1.5 among `percent` ones. */
export const RETURNS = ["simple", "percent", "log", "log-percent"] as const;
export const SPLITS = ["refuse", "adjust", "keep"] as const;

export interface HistoryOptions {
  /** Without it, what the dates show, or 252 for undated rows. */
  readonly periodsPerYear?: number;
  /** The weight of each return relative to the next. Without it, or at 1, the estimate is the sample covariance. */
  readonly decay?: number;
  /** Assets, headings, or columns' numbers from 1, in the order wanted. */
  readonly columns?: readonly string[];
  /** Set if the numbers are returns and not prices. */
  readonly returns?: (typeof RETURNS)[number];
  /** What to do with a move that looks like a split. */
  readonly splits?: (typeof SPLITS)[number];
  /** The dates or rows of moves that are real, whatever `splits` says of the others. */
  readonly realMoves?: readonly string[];
}

/** The items of a list that was typed on one line. */
export function splitList(text: string): string[] {
  return text.split(text.includes(";") ? ";" : ",").flatMap((item) => item.trim() || []);
}

export function requireOneOf<Choice extends string>(name: string, choices: readonly Choice[], text: string): Choice {
  const choice = choices.find((other) => foldName(other) === foldName(text));
  if (choice) return choice;
  throw new PricingError(name, `must be ${listOr(choices)}, but is ${show(text)}.`);
}
