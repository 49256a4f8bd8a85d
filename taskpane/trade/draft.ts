// The trade form's text, and the terms that it comes to.
import type { DateSystem } from "../../src/time/moment.js";
import { PricingError } from "../../src/errors.js";
import { holdsTimes, type NumericTerm, type Term, type TermName, TERMS } from "../../src/terms/terms.js";
import type { Matrix } from "../../src/terms/trade.js";
import { isPair } from "../../src/terms/values.js";
import { exactText, readLine, readTyped } from "../typed.js";
import type { Area } from "../workbook.js";
import { timePlaces, TODAY, withDateTexts, withSerials } from "./dates.js";
import { isShareIn, isTypable, shownTerms } from "./fields.js";
import { modelOf, type ProductName, recognise } from "./products.js";
import { readTable, readTimes, readWord, tableText, tidied } from "./table-text.js";
import type { TableCells, Value } from "../../src/cells/entry.js";

/** The cells that tables are linked to. */
export type Sources = Partial<Record<TermName, Area>>;
export type Values = Partial<Record<TermName, Value>>;

export interface TradeDraft {
  readonly product: ProductName;
  /** Text stays here while its field is hidden. */
  readonly texts: Partial<Record<TermName, string>>;
  /** Texts that the pane filled in. Those that are still so give way to the next market's. */
  readonly suggested?: TradeDraft["texts"];
  /** What was typed for another product or underlying, by what it meant there. */
  readonly aside?: Readonly<Record<string, string | undefined>>;
  /** Typed texts that lost their meaning in the last change, so that their fields can say so. */
  readonly replaced?: TradeDraft["texts"];
  /** A surface as it was read from cells, with the volatilities of any assets that it leaves out. */
  readonly kept?: Values;
  /** The terms with `replaces` that were chosen over those they replace. */
  readonly chosen: readonly TermName[];
  /** The extras that the user opened or closed, by label. */
  readonly toggled?: Readonly<Record<string, boolean>>;
  readonly sources?: Sources;
  readonly assetNames: readonly string[];
}

/** Markets of one asset and of two. */
export const SAMPLES = [
  { spots: "100", vols: "20%" },
  { spots: "100, 100", vols: "20%, 30%" },
] as const;
const SUGGESTED = { ...SAMPLES[1], strike: "100", correlation: "0.5" };

/** A whole trade, so that a first click on Insert gives a price. */
export const NEW_TRADE: TradeDraft = {
  product: "basket",
  texts: { type: "put", maturity: "1Y", rate: "5%", ...SUGGESTED },
  suggested: SUGGESTED,
  chosen: [],
  assetNames: [],
};

/** The draft with this text as the user's own, which ends any link of that field. */
export function withText(draft: TradeDraft, name: TermName, text: string): TradeDraft {
  const { texts, suggested, replaced, sources } = draft;
  const none = { [name]: undefined };
  return {
    ...draft,
    texts: { ...texts, [name]: text },
    suggested: { ...suggested, ...none },
    replaced: { ...replaced, ...none },
    sources: { ...sources, ...none },
  };
}

export function textOf(term: Term, value: Value | Matrix | readonly number[], isShare = false): string {
  if (typeof value === "string") return value;
  if (typeof value === "object" && value.some((entry) => typeof entry === "string")) {
    return value.join(term.shape === "names" || value.some((entry) => String(entry).includes(",")) ? "; " : ", ");
  }
  const exact = (x: number) => exactText(x, term.unit === "annual" || isShare);
  if (typeof value === "number") return exact(value);
  const isMatrix = typeof value[0] === "object";
  return (value as readonly (number | readonly number[])[])
    .map((entry) => (typeof entry === "number" ? exact(entry) : entry.map(exact).join(", ")))
    .join(isMatrix ? "\n" : ", ");
}

function readRows(term: Term, text: string): number | number[][] {
  const rows = text
    .split("\n")
    .filter((line) => line.trim())
    .map((line) => readLine(term.name, line));
  if (term.shape === "pairwise" && rows.length === 1 && rows[0].length === 1) return rows[0][0];
  const isLower = rows.every((row, i) => row.length === i + 1);
  if (isLower) return rows.map((_, i) => rows.map((_, j) => rows[Math.max(i, j)][Math.min(i, j)]));
  const odd = rows.findIndex((row) => row.length !== rows.length);
  if (odd < 0) return rows;
  const found = `it has ${rows.length} rows, and row ${odd + 1} has ${rows[odd].length} entries`;
  throw new PricingError(
    term.name,
    `must be a square matrix with a row to a line, or its lower triangle, but ${found}.`,
  );
}

/** A sheet reads a blank second entry as 0, so one number for both is written twice. */
function readList(term: NumericTerm, text: string): number[] {
  const list = readLine(term.name, text);
  return isPair(term) && list.length === 1 ? [list[0], list[0]] : list;
}

function readText(term: Term, text: string): Value {
  switch (term.shape) {
    case "choice":
      return text;
    case "number":
      if (term.unit === "date" && /^=?today(\(\))?$/i.test(text)) return TODAY;
      return holdsTimes(term) ? readWord(term, text) : readTyped(term.name, text);
    case "names":
      return text.split(/[,;]/).map((name) => name.trim());
    case "list":
      return holdsTimes(term) && /[a-z/]|\d[.-]\d+[.-]\d/i.test(text.replace(/\de-?\d/gi, ""))
        ? readTimes(term, text)
        : readList(term, text);
    case "perAsset":
      return readLine(term.name, text);
    case "table":
      return readTable(term, text);
    case "matrix":
    case "pairwise":
      return readRows(term, text);
  }
}

/** Each term's last reading. A matrix may be megabytes of text, and every key pressed in the form asks for it. */
const readings = new Map<Term, { text: string; value: Value }>();

export function rememberReading(term: Term, text: string, value: Value): void {
  readings.set(term, { text, value });
}

function valueOf(term: Term, text: string): Value {
  let last = readings.get(term);
  if (last?.text !== text) readings.set(term, (last = { text, value: readText(term, text) }));
  return last.value;
}

/** A term sheet is read by column, so one number for all is written under every asset. */
function perAsset(term: Term, list: number[], assets: number | undefined): number[] {
  if (assets === undefined || list.length === assets) return list;
  if (list.length === 1) return new Array<number>(assets).fill(list[0]);
  const cure = "Give one for each asset, or one number for all.";
  throw new PricingError(term.name, `has ${list.length} entries, but spots has ${assets}. ${cure}`);
}

export interface Reading {
  /** Those that are shown, filled in and readable. */
  readonly values: Values;
  readonly problems: readonly PricingError[];
}

export function readDraft(draft: TradeDraft, system?: DateSystem): Reading {
  const values: Values = {};
  const problems: PricingError[] = [];
  const terms = shownTerms(draft);
  // Spots go first, because they give the number of assets.
  for (const term of terms.sort((a, b) => Number(b.name === "spots") - Number(a.name === "spots"))) {
    if (!isTypable(term)) Object.assign(values, draft.kept);
    const typed = draft.texts[term.name] ?? "";
    if (!typed.trim()) continue;
    // A linked table keeps its empty rows, so that each cell stays beside the one that it follows.
    const text = draft.sources?.[term.name] ? typed : typed.trim();
    try {
      const value = valueOf(term, text);
      // A table past the limits is refused here, where the field can say so.
      if (term.shape === "table") timePlaces(term, value as TableCells, values);
      const assets = (values.spots as number[] | undefined)?.length;
      values[term.name] = term.shape === "perAsset" ? perAsset(term, value as number[], assets) : value;
    } catch (failure) {
      if (!(failure instanceof PricingError)) throw failure;
      problems.push(failure);
    }
  }
  const count = (values.spots as number[] | undefined)?.length ?? 1;
  if (draft.product === "vanilla" && count > 1 && !values.assets) {
    problems.push(new PricingError("spots", `has ${count} entries, but a vanilla has one. For several choose Basket.`));
  }
  return { values: withSerials(values, system), problems };
}

/** Each term's text. Tables are left as they lie. */
export function textsOf(values: Values, system?: DateSystem): TradeDraft["texts"] {
  const dated = withDateTexts(values, system);
  const textFor = (term: Term, value: Value) =>
    term.shape === "table" && typeof value === "object"
      ? tableText(term, value as TableCells, timePlaces(term, value as TableCells, dated))
      : textOf(term, value, isShareIn(term, values));
  const given = TERMS.filter((term) => isTypable(term) && values[term.name] !== undefined);
  return Object.fromEntries(given.map((term) => [term.name, textFor(term, dated[term.name] as Value)]));
}

export function draftOf(values: Values, assetNames: readonly string[], system?: DateSystem): TradeDraft {
  const given = TERMS.filter(({ name }) => values[name] !== undefined);
  const tables = given.filter(
    (term) => term.shape === "table" && isTypable(term) && typeof values[term.name] === "object",
  );
  const surface = given.find((term) => !isTypable(term));
  const kept = given.filter((term) => term === surface || surface?.replaces?.includes(term.name));
  const tidy = Object.fromEntries(tables.map(({ name }) => [name, tidied(values[name] as TableCells)]));
  return {
    product: recognise(values),
    texts: textsOf({ ...values, ...tidy, model: modelOf(values) }, system),
    kept: Object.fromEntries(kept.map(({ name }) => [name, values[name]])),
    chosen: given.filter(({ replaces }) => replaces).map(({ name }) => name),
    assetNames,
  };
}
