// The little that the pane reads from a formula's text, and changes in it.
import { findTerm } from "../src/terms/names.js";
import type { TermName } from "../src/terms/terms.js";

/** Any call, with the whole of its name. */
const CALL = /([\w.]+)\(/g;
const OURS = /^(?:_xldudf_)?(SG[A-Z]+)$/i;

/** Text and quoted sheet names may hold anything, brackets and function names included. */
function withoutQuotes(formula: string): string {
  return formula.replace(/"[^"]*"|'[^']*'/g, "");
}

/** The names of our functions in a formula, in capitals. */
export function functionsIn(formula: string): string[] {
  return Array.from(withoutQuotes(formula).matchAll(CALL)).flatMap(
    ([, name]) => OURS.exec(name)?.[1].toUpperCase() ?? [],
  );
}

/** Whether the formula is one call of one of our functions and nothing else, so that its result is the cell's value. */
export function isBareCall(formula: string): boolean {
  const text = withoutQuotes(formula)
    .replace(/\s/g, "")
    .replace(/^=[+@]?/, "");
  if (!OURS.test(text.split("(")[0]) || functionsIn(text).length !== 1) return false;
  let depth = 0;
  for (let i = 0; i < text.length; i++) {
    if (text[i] === "(") depth++;
    else if (text[i] === ")" && --depth === 0) return i === text.length - 1;
  }
  return false;
}

/** Text, a call, or else a reference or a name, with its sheet. */
const OPERAND = /"[^"]*"|((?:'(?:[^']|'')*'!|[\p{L}\d_.]+!)?[\p{L}\d_.$:]+)(\(?)/gu;

/** The words of a formula that may be references or names. */
export function operandsIn(formula: string): string[] {
  const words = Array.from(formula.matchAll(OPERAND)).flatMap(([, word, bracket]) => (word && !bracket ? word : []));
  return [...new Set(words)];
}

/** A formula's first call, cut into the text up to its bracket and that of each argument. */
export function splitCall(formula: string): { head: string; args: string[] } {
  const start = formula.indexOf("(") + 1;
  const args = [""];
  let depth = 0;
  for (const [token] of formula.slice(start).matchAll(/"[^"]*"|'[^']*'|[^]/g)) {
    if (/^[({[]$/.test(token)) depth++;
    else if (/^[)}\]]$/.test(token) && depth-- === 0) break;
    if (token === "," && depth === 0) args.push("");
    else args[args.length - 1] += token;
  }
  return { head: formula.slice(0, start), args };
}

/** How many arguments come before `terms…`. */
const LEADING: Readonly<Record<string, number>> = {
  SGPUT: 6,
  SGCALL: 6,
  SGRISK: 1,
  SGLADDER: 2,
  SGGRID: 5,
  SGIMPLY: 2,
  SGBOOK: 1,
  SGPORTFOLIO: 1,
  SGSTRESS: 2,
  SGVOL: 2,
  SGCALIBRATE: 1,
};

/** The text of each item of a bare call's `terms…`. */
export function termItems(formula: string): string[] {
  return splitCall(formula).args.slice(LEADING[functionsIn(formula)[0]] ?? 0);
}

/** With these, an argument means something else in another cell, or nothing outside its own formula. */
const BOUND_TO_CELL = /\[@|\[#This Row\]|@[\p{L}$!]|\b(?:ROW|COLUMN)\(\s*\)|\b(?:LET|LAMBDA|INDIRECT)\(/iu;

/**
 * The items of a `terms…` argument that give, anywhere on the formula's sheet, the trade of its one call of a function.
 * Undefined if there are none such.
 * @param leading the term that each argument of SGPUT or SGCALL gave, if it gave one
 */
export function termsOfCall(formula: string, id: string, leading: readonly (string | undefined)[] = []) {
  const calls = Array.from(formula.matchAll(/"[^"]*"|'[^']*'|([\w.]+)\(/g)).filter(
    ([, name = ""]) => OURS.exec(name)?.[1].toUpperCase() === id,
  );
  if (calls.length !== 1 || BOUND_TO_CELL.test(withoutQuotes(formula))) return undefined;
  const args = splitCall(formula.slice(calls[0].index)).args.map((text) => text.trim());
  const type = leading.length > 0 ? ['"type"', `"${id.slice(2).toLowerCase()}"`] : [];
  const named = leading.flatMap((name, i) => (name ? [`"${name}"`, args[i]] : []));
  return [...type, ...named, ...args.slice(LEADING[id] ?? 0)].filter(Boolean).join(", ");
}

/** A bare call with one more term. It goes last, where it overrides all others, and replaces a typed number for it. */
export function withTerm(formula: string, name: TermName, value: number): string {
  const { head, args } = splitCall(formula);
  const leading = Array.from({ length: LEADING[functionsIn(formula)[0]] ?? 0 }, (_, i) => args[i] ?? "");
  const items = termItems(formula);
  const isTyped = (i: number) =>
    findTerm(/^\s*"(.*)"\s*$/.exec(items[i] ?? "")?.[1] ?? "")?.name === name && Number.isFinite(Number(items[i + 1]));
  const kept = [...leading, ...items.filter((_, i) => !isTyped(i) && !isTyped(i - 1))];
  return `${head}${[...kept, ` "${name}"`, ` ${String(value).toUpperCase()}`].join(",")})`;
}
