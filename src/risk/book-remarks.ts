// Tells a column of remarks from a term that is misnamed. To carry such a term along would price the wrong trade.
import { type Cell, isErrorValue, isFilled, showCell } from "../text/grid.js";
import { isLabel } from "../text/number.js";
import { PricingError, show } from "../errors.js";
import { foldName, requireTerm } from "../terms/names.js";
import type { ChoiceTerm } from "../terms/terms.js";
import { nearMiss, requireVariable, type Variable } from "./variable.js";

/** A column with such a header is for remarks, whatever it holds. */
const REMARK = /^(remark|comment|note|description)s?\b/i;
/** A number with a sign of currency or a short unit, such as $100, 6M or 25 bp. */
const AMOUNT = /^[^\p{L}\d]{0,2}\d[\d.,]*\s?[a-z%]{0,3}$/iu;
/** So many filled cells tell what a column holds. */
const SAMPLE = 1000;
const SIDE = /^(side|direction|buy\/?sell|b\/s|long\/?short|l\/s)$/;
const SOLD = /^(s|sell|sold|short|write|written)$/i;

const YES_OR_NO = /^(true|false|y|n|yes|no|x)$/i;

/** The choices that make a contract. */
const CHOICES = ["type", "payoff", "exercise", "barrierType"].map(requireTerm) as ChoiceTerm[];

function choiceIn({ choices }: ChoiceTerm, text: string): string | undefined {
  const folded = foldName(text);
  return choices.find(({ value, aliases = [] }) => [value, ...aliases].some((name) => foldName(name) === folded))
    ?.value;
}

/** Whether a column states a choice other than the default: in its cells, or in its name with yes and no below. */
function statesChoice(term: ChoiceTerm, name: string, texts: readonly string[]): boolean {
  const isFlag = texts.length > 0 && texts.every((text) => YES_OR_NO.test(text));
  const choices = (isFlag ? [name] : texts).map((text) => choiceIn(term, text));
  return !choices.includes(undefined) && choices.some((choice) => isFlag || choice !== term.default);
}

function refuseNumbers(name: string): never {
  try {
    requireVariable(name);
  } catch (error) {
    if (!(error instanceof PricingError)) throw error;
    const cure = `To carry its numbers along, head it ${show(`Note: ${name}`)}.`;
    throw new PricingError(error.term, `${error.problem} ${cure}`);
  }
  throw new Error(`${name} is a term, and no remark.`);
}

/**
 * Refuses a column that is no term, unless it is a remark.
 * @param cells those below its header
 * @param variables of the other columns
 */
export function checkRemark(name: string, cells: Iterable<Cell>, variables: readonly Variable[]): void {
  if (REMARK.test(name)) return;
  const meant = nearMiss(name);
  if (meant) throw new PricingError(name.slice(0, 60), `there is no term ${show(name)}. Did you mean ${meant}?`);
  const texts: string[] = [];
  let numbers = 0;
  for (const cell of cells) {
    if (!isFilled(cell) || isErrorValue(cell) || cell === name) continue;
    if (typeof cell === "boolean" || (isLabel(cell) && !AMOUNT.test(cell))) texts.push(String(cell));
    else numbers++;
    if (texts.length + numbers >= SAMPLE) break;
  }
  if (numbers > 0 && numbers >= texts.length) refuseNumbers(name);
  const absent = CHOICES.filter((term) => !variables.some((variable) => variable.term === term));
  const term = absent.find((one) => statesChoice(one, name, texts));
  if (!term) return;
  const found = `the column ${show(name)}, with ${show(texts[0])}, is no term and would be ignored`;
  throw new PricingError(term.name, `${found}. Head it ${term.name}, and give each row's choice.`);
}

/** A warning, if a remark says that the options of a row with a positive position were sold. */
export function warningOfSide(names: readonly string[], remarks: readonly Cell[]): string[] {
  const i = names.findIndex((name, k) => SIDE.test(foldName(name)) && SOLD.test(String(remarks[k]).trim()));
  if (i < 0) return [];
  const found = `${show(names[i])} says ${showCell(remarks[i])}, but is only a remark`;
  return [`position: ${found}. For options sold, make the position negative.`];
}
