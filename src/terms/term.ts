// What an entry in the table of terms says, and the limits that several entries share.
import type { Model, Terms } from "./trade.js";

export type TermName = keyof Terms;

/** The numbers a term accepts. Each end is included unless it is marked open. */
export interface Range {
  readonly min: number;
  readonly max: number;
  readonly openMin?: boolean;
  readonly openMax?: boolean;
  readonly integer?: boolean;
}

export interface Choice {
  readonly value: string;
  readonly aliases?: readonly string[];
}

/** That a term has one of these values. */
export interface Condition {
  readonly term: TermName;
  readonly values: readonly string[];
}

interface TermBase {
  readonly name: TermName;
  readonly aliases: readonly string[];
  /** The caption in a form. */
  readonly label: string;
  readonly help: string;
  readonly group: "contract" | "market" | "accuracy";
  readonly required?: boolean;
  /** The model that needs this term, where the others can do without. */
  readonly requiredUnder?: Model;
  /** What leaving the term out means, in words. For a choice, the value taken. */
  readonly default?: string;
  /** The models that read this term; all of them if absent. */
  readonly models?: readonly Model[];
  /** The term belongs only to trades in which another term has one of these values. */
  readonly onlyWith?: Condition;
  /** Or else to those that meet this. */
  readonly orWith?: Condition;
  /** Few trades have it. A form shows it only once it is filled in, and alone in a row its name is a title. */
  readonly isRare?: boolean;
  /** Terms that say the same thing another way, and so cannot be given with this one. */
  readonly replaces?: readonly TermName[];
}

export interface ChoiceTerm extends TermBase {
  readonly shape: "choice";
  readonly choices: readonly Choice[];
  readonly unit?: never;
}

/** A name for each asset. */
export interface NamesTerm extends TermBase {
  readonly shape: "names";
  readonly unit?: never;
}

export interface NumericTerm extends TermBase {
  /**
   * - `number`: one number
   * - `list`: any count of numbers, up to `maxLength`
   * - `perAsset`: one number for each asset, or one for all
   * - `matrix`: d × d, symmetric
   * - `pairwise`: such a matrix, or one number for every pair
   * - `table`: rows of a time and then numbers, to which `range` and `unit` apply
   */
  readonly shape: "number" | "list" | "perAsset" | "matrix" | "pairwise" | "table";
  /** What follows the time in a row of a table: one number, or else one for each asset. */
  readonly columns?: "one" | "perAsset";
  /** In a table, `none` if a blank is nothing paid. Otherwise it is a quote that is missing. */
  readonly blank?: "none";
  readonly range: Range;
  readonly maxLength?: number;
  /** A list with one number for each of a note's observations, or one for all. A blank in it is 0. */
  readonly isPerObservation?: boolean;
  /**
   * `annual` is a fraction a year, which people think of in percent. `years` may also be written as a tenor or a date.
   * A list of them may hold past entries, or be the word for a schedule. A `share` is 1 for 100%.
   */
  readonly unit?: "annual" | "share" | "years" | "date";
}

export type Term = ChoiceTerm | NamesTerm | NumericTerm;

export function isNumericTerm(term: Term): term is NumericTerm {
  return term.shape !== "choice" && term.shape !== "names";
}

/** Whether the term's values may be tenors or dates. */
export function holdsTimes({ shape, unit }: Term): boolean {
  return shape === "table" || unit === "years" || unit === "date";
}

/** Whether a term is one of those that make a note, an Asian, a digital or an option on performance. */
export function isStructured({ group, isRare }: Term): boolean {
  return group === "contract" && isRare === true;
}

export function isYesOrNo(term: Term): boolean {
  return term.shape === "choice" && term.default === "no";
}

/** The condition that keeps a term out of a trade with these choices, if there is one. */
export function unmetCondition(
  { models, onlyWith, orWith }: Term,
  choiceOf: (name: TermName) => unknown,
): Condition | undefined {
  if (models && !(models as readonly unknown[]).includes(choiceOf("model"))) return { term: "model", values: models };
  if (!onlyWith) return undefined;
  const isMet = ({ term, values }: Condition) => (values as readonly unknown[]).includes(choiceOf(term));
  return isMet(onlyWith) || (orWith && isMet(orWith)) ? undefined : onlyWith;
}

export const MAX_ASSETS = 500;
/** Of a table. */
export const MAX_ROWS = 1000;
/** Of fixings, or of the times at which a barrier is watched: every weekday for over ten years. */
export const MAX_DATES = 3000;
export const MAX_LEVEL = 20;
export const MAX_VOL = 5;
/** The largest volatility × √maturity. Beyond it an asset's mean rests on outcomes too rare for any grid. */
export const MAX_TOTAL_VOL = 8;

export const AMOUNT: Range = { min: -1e15, max: 1e15 };
/** Of an initial spot, or of principal. */
export const SHARE: Range = { min: 0, max: 5 };
export const YIELD: Range = { min: -1, max: 1, openMin: true, openMax: true };
export const YEARS: Range = { min: 0, max: 100 };
export const VOLATILITY: Range = { min: 0, max: MAX_VOL, openMax: true };

export const VOLATILITY_MODELS: readonly Model[] = ["heston", "steinstein", "schobelzhu", "scott"];
