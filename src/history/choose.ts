// Takes one series for each asset: by the headings where they tell, and otherwise by the numbers.
import { PricingError, show } from "../errors.js";
import { closeOfBar, isAdjusted, isVolume } from "./bars.js";
import { isGap, isNumeric, isPercent, isWord } from "./cell.js";
import { type Field, fieldOf, PRICE_FIELDS, splitHeading } from "./fields.js";
import type { Series } from "./series.js";

export interface Choice {
  readonly series: Series;
  /** The asset that it belongs to, if more than its heading says so. */
  readonly asset?: string;
  readonly field?: Field;
  /** Why it is left out, unless the user picks it. */
  reason?: string;
}

const NO_PRICES = "no prices";
const OTHER_FIELD = "other fields of the quote";
/** Beside a bar, up to this many other columns are taken for its indicators, and more for other assets. */
const MOST_EXTRAS = 12;

export const isOpen = ({ reason }: Choice) => reason === undefined;
const isVolumeColumn = ({ reason }: Choice) => reason?.startsWith("volume");

const areChanges = ({ cells, values }: Series) => cells.some(isPercent) || values.some((value) => value < 0);

function groupBy<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return [...groups.values()];
}

/** Text with a digit in it may be prices in some spelling that was not understood, unless it never changes. */
function isRemarks({ cells, values }: Series): boolean {
  if (values.some((value) => !Number.isNaN(value))) return false;
  const filled = [...new Set(cells)].filter((cell) => !isGap(cell));
  if (filled.length === 1 && isWord(filled[0])) return true;
  return filled.every((cell) => typeof cell === "boolean" || !/^#|\p{N}/u.test(String(cell)));
}

function reasonAgainst(series: Series, areReturns: boolean): string | undefined {
  const isEmpty = series.cells.every((cell, i) => isGap(cell) || (!areReturns && series.values[i] === 0));
  return isEmpty ? NO_PRICES : isRemarks(series) ? "text" : undefined;
}

/** "AAPL.Open" is a field of AAPL where "AAPL.Close" stands beside it. Alone, "High Yield" is an asset. */
function describe(all: readonly Series[]): Choice[] {
  const splits = all.map(({ asset, heading }) => ((asset ?? fieldOf(heading)) ? undefined : splitHeading(heading)));
  const quoted = new Set(
    groupBy(splits, (split) => split?.asset)
      .filter((fields) => fields.length > 1 && fields.some((split) => split && PRICE_FIELDS.includes(split.field)))
      .flat(),
  );
  return all.map((series, k) => {
    const split = splits[k];
    if (split && (quoted.has(split) || split.field === "volume")) return { series, ...split };
    return { series, asset: series.asset, field: fieldOf(series.heading) };
  });
}

/** LOW, OPEN and NAV are tickers too, so headings count as fields only in the company of others. */
function chooseByWords(group: readonly Choice[], wanted: readonly Field[]): void {
  const count = (field: Field) => group.filter((choice) => choice.field === field && isOpen(choice)).length;
  // Of two unnamed bars, one with an adjusted close, both assets must be taken.
  const best = wanted.find((field) => count(field) > 0 && (field !== "adjusted" || count(field) >= count("close")));
  const unknown = group.filter((choice) => !choice.field && isOpen(choice));
  const isBar = count("high") > 0 && count("low") > 0 && unknown.length <= MOST_EXTRAS;
  const isOneAsset = group[0].asset !== undefined;
  const isQuote = best !== undefined && (isOneAsset || isBar || 2 * unknown.length < group.filter(isOpen).length);
  for (const choice of group.filter(isOpen)) {
    if (choice.field === "volume") choice.reason = "volume";
    else if (choice.field === "other" && areChanges(choice.series) && !wanted.includes("return"))
      choice.reason = OTHER_FIELD;
    else if (isQuote && choice.field !== best && (choice.field ?? (isBar || isOneAsset))) choice.reason = OTHER_FIELD;
  }
}

/** @param group columns that share their dates, in their order */
function chooseByNumbers(group: readonly Choice[]): void {
  let price = group.find((choice) => isOpen(choice) && choice.series.cells.some(isNumeric) && !isVolume(choice.series));
  for (const choice of group.filter(isOpen)) {
    const isPrice = choice.field && PRICE_FIELDS.includes(choice.field);
    if (price && !isPrice && isVolume(choice.series, price.series)) choice.reason = "volume, by its numbers";
    else if (choice.series.cells.some(isNumeric)) price = choice;
  }
  const open = group.filter(isOpen);
  const closes: Choice[] = [];
  for (let at = 0; at < open.length; at++) {
    for (const width of [4, 3]) {
      const bar = open.slice(at, at + width);
      if (bar.length < width) continue;
      const beside = group.slice(group.indexOf(bar[0]), group.indexOf(bar[width - 1]) + 3);
      const hasVolume = width === 4 && beside.some(isVolumeColumn);
      const series = closeOfBar(
        bar.map((choice) => choice.series),
        hasVolume,
      );
      if (!series) continue;
      const next = open.at(at + width);
      if (next && isAdjusted(next.series, series)) bar.push(next);
      const close = bar[width] ?? bar.find((choice) => choice.series === series);
      for (const choice of bar) if (choice !== close) choice.reason = `${OTHER_FIELD}, by its numbers`;
      closes.push(close);
      at += bar.length - 1;
      break;
    }
  }
  const extras = group.filter((choice) => isOpen(choice) && !closes.includes(choice));
  const isQuote = closes.length === 1 && extras.length <= MOST_EXTRAS && group.some(isVolumeColumn);
  if (isQuote) for (const choice of extras) choice.reason = OTHER_FIELD;
}

/** Every series, with a reason against those that are not to be taken. */
export function chooseSeries(all: readonly Series[], areReturns: boolean): Choice[] {
  const choices = describe(all);
  for (const choice of choices) choice.reason = reasonAgainst(choice.series, areReturns);
  for (const group of groupBy(choices, ({ asset, series }) => asset ?? series.timeline)) {
    chooseByWords(group, areReturns ? ["return", ...PRICE_FIELDS] : PRICE_FIELDS);
    if (areReturns || group.filter(isOpen).length < 2) continue;
    for (const block of groupBy(group, ({ series }) => series.timeline)) chooseByNumbers(block);
  }
  return choices;
}

/** Refuses to make two assets of one ticker's columns. */
export function checkOneEach(taken: readonly Choice[]): void {
  const named = taken.filter(({ asset }) => asset !== undefined);
  for (const [first, ...others] of groupBy(named, ({ asset }) => asset)) {
    const rival = others.find(
      ({ series }) =>
        series.timeline === first.series.timeline && (!series.heading || series.heading !== first.series.heading),
    );
    if (!rival) continue;
    const [a, b] = [first, rival].map(({ series }) =>
      series.heading ? show(series.heading) : `column ${series.column}`,
    );
    throw new PricingError(
      "columns",
      `${a} and ${b} may each be the price of ${show(first.asset)}. Set columns to one of them.`,
    );
  }
}
