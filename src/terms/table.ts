// Reads a table of times and numbers, and gives each asset its column.
import { assetName } from "../text/assets.js";
import { isDate } from "../time/moment.js";
import type { Calendar } from "./calendar.js";
import { percent, PricingError, show } from "../errors.js";
import { foldName } from "./names.js";
import { filledWidth, findLayout, isGiven, type Layout, placeOf } from "./table-layout.js";
import type { NumericTerm } from "./terms.js";
import { checkNumber, readTermNumber } from "./values.js";

export interface TableRow {
  /** Where the user finds it, as in "row 3". */
  readonly place: string;
  /** In years from today, and negative if past. */
  readonly time: number;
  /** One for each asset, or one in a table of one column. A blank is undefined. */
  readonly values: readonly (number | undefined)[];
}

/** In the user's order. */
export type CheckedTable = readonly TableRow[];

/** A lone column under such a label is one asset's, unless the label only says what the numbers are. */
const TICKER = /^[A-Z][A-Z\d.]*( [A-Z]{2}( Equity)?| Index)?$/;
const FOR_ALL = /^(ALL|AMOUNT|AMT|ATM|CASH|DIV|DPS|EUR|FORWARD|FUTURE|FWD|GBP|IV|PRICE|RATE|USD|VALUE|VOL|YIELD|.$)/;

/** In any case, these say what a column's numbers are, and not whose. */
const KIND_OF_NUMBER =
  /\ball\b|amount|amt|atm|borrow|cash|div|dps|forward|future|fwd|\biv\b|price|rate|repo|value|vol|yield/i;
/** Above bare numbers for times, as in "Days" or "Tenor (months)". */
const TIME_UNIT = /^(?:(?:tenor|term|time|maturity|expiry|t)\W+(?:in )?)?(?:(d)ays|(w)eeks|(m)onths)(?:\W?| to .*)$/i;

const IN_PERCENT = /%|\bpct\b|percent/i;
const UNUSUAL_RATE = 0.08;

/** Without the exchange, as in MSFT.O. */
const rootOf = (ticker: string) => ticker.replace(/\.[A-Z]{1,2}$/, "");

const wordsOf = (text: string) =>
  ` ${text
    .toLowerCase()
    .split(/[\s()[\],:]+/)
    .join(" ")} `;

/** The asset that a label names, or −1. The label may say more, as "AAPL vol" does, or less, as "AAPL" for "AAPL US". */
export function assetOf(label: unknown, names: readonly string[]): number {
  if (!isGiven(label)) return -1;
  const text = String(label);
  const exact = names.findIndex((name) => foldName(name) === foldName(text));
  if (exact >= 0) return exact;
  const near = names.filter(
    (name) =>
      wordsOf(text).includes(wordsOf(name)) ||
      wordsOf(name).startsWith(wordsOf(text)) ||
      rootOf(text) === name ||
      rootOf(name) === text,
  );
  return near.length === 1 ? names.indexOf(near[0]) : -1;
}

/** The assets may be named above a line of units, or in the title of a lone column. */
export function withNamingLabels(layout: Layout, names: readonly string[]): Layout {
  const isLone = filledWidth(layout) === 1;
  const labels = layout.heads
    .map(([corner, ...rest]) => (isLone && !rest.some(isGiven) ? [corner] : rest))
    .find((head) => head.some((label) => assetOf(label, names) >= 0));
  return labels ? { ...layout, labels } : layout;
}

/**
 * Finds an asset's column, or −1 where it pays no dividends. Columns of other assets are passed over.
 * @param named the asset that each label names, or −1
 * @returns undefined if none names any
 */
export function columnFinder(term: NumericTerm, layout: Layout, names: readonly string[], named: readonly number[]) {
  if (named.every((asset) => asset < 0)) return undefined;
  const stray = named.findIndex((asset, j) => asset < 0 && layout.lines.some(({ values }) => isGiven(values[j])));
  return (asset: number): number => {
    const [column, name] = [named.indexOf(asset), names[asset]];
    if (column !== named.lastIndexOf(asset)) {
      throw new PricingError(term.name, `has two columns for ${show(name)}, but takes one for each asset.`);
    }
    // An asset may have no dividends, but beside a column that names no asset it is more likely misspelt.
    if (column >= 0 || (term.name === "cashDividends" && stray < 0)) return column;
    const label = layout.labels[stray];
    const fault = isGiven(label) ? ` The column headed ${show(label)} names no asset.` : " One column has no heading.";
    const hint = stray < 0 ? "" : fault;
    throw new PricingError(term.name, `has no column for ${show(name)}, but needs one for each asset.${hint}`);
  };
}

/** The place among a line's values of each asset's number, or −1 where it has none. */
export function columnsOf(term: NumericTerm, layout: Layout, assets: number, names?: readonly string[]): number[] {
  const width = filledWidth(layout);
  const all = Array.from({ length: term.columns === "one" ? 1 : assets }, (_, i) => i);
  const known = names ?? all.map(assetName);
  const named = term.columns === "one" ? [] : layout.labels.map((label) => assetOf(label, known));
  const columnOf = columnFinder(term, layout, known, named);
  if (columnOf) return known.map((_, asset) => columnOf(asset));
  // Where a blank is no dividend, a table with a place for each asset is read by column.
  const hasRoom = term.blank === "none" && layout.width === all.length && !layout.labels.some(isGiven);
  const [label] = layout.labels;
  if (width === 1 && all.length > 1 && typeof label === "string" && TICKER.test(label) && !FOR_ALL.test(label)) {
    const found = `its one column is headed ${show(label)}, which names no asset`;
    throw new PricingError(term.name, `${found}. Give names, or to use it for every asset head it all.`);
  }
  if (width <= 1 && !hasRoom) return all.map(() => 0);
  if (width <= all.length && layout.width >= all.length) return all;
  const each = all.length > 1 ? `one number for all or one for each of the ${assets} assets` : "one number";
  const cure = term.columns === "one" || !layout.labels.some(isGiven) ? "" : " To pick columns by name, give names.";
  throw new PricingError(term.name, `has ${width} numbers beside each time, but takes ${each}.${cure}`);
}

/** The labels of a table with one for each asset. */
function namesIn(layout: Layout, assets: number): string[] | undefined {
  const labels = layout.labels.filter(isGiven).map(String);
  return assets > 1 && labels.length === assets && new Set(labels.map(foldName)).size === assets ? labels : undefined;
}

export class TableReader {
  readonly warnings: string[] = [];
  /** Without `names`, the first table that labels its assets names them for the others. */
  private labelled?: readonly string[];

  constructor(
    private readonly calendar: Calendar,
    private readonly spots: readonly number[],
    private readonly names?: readonly string[],
  ) {}

  private columns(term: NumericTerm, found: Layout): number[] {
    const { spots, names } = this;
    const layout = term.columns === "one" ? found : withNamingLabels(found, names ?? this.labelled ?? []);
    const labels = term.columns === "one" ? undefined : namesIn(layout, spots.length);
    if (names && labels?.every((label) => assetOf(label, names) < 0)) {
      const read = `${show(labels[0])} is taken for ${show(names[0])}, and so on in order`;
      this.warnings.push(`${term.name}: no column is headed by the name of an asset, so ${read}.`);
    }
    const { labelled } = this;
    const isAlike = labelled && layout.labels.some((label) => assetOf(label, labelled) >= 0);
    const columns = columnsOf(term, layout, spots.length, names ?? (isAlike ? labelled : undefined));
    const [lone] = term.columns !== "one" && filledWidth(layout) === 1 ? layout.labels : [];
    if (
      names &&
      typeof lone === "string" &&
      assetOf(lone, names) < 0 &&
      !KIND_OF_NUMBER.test(lone) &&
      !FOR_ALL.test(lone) &&
      (names.length > 1 || TICKER.test(lone))
    ) {
      const whose = names.length > 1 ? "every asset" : show(names[0]);
      this.warnings.push(
        `${term.name}: its one column is headed ${show(lone)}, which names no asset, and is used for ${whose}.`,
      );
    }
    if (labels && columns.every((j) => j >= 0)) this.labelled ??= columns.map((j) => String(layout.labels[j]));
    return columns;
  }

  /** Under "Rate (%)", 0.2 is 0.2% if it was typed, but 20% if its cell is formatted as a percentage. */
  private checkPercentages({ name, range, unit }: NumericTerm, { heads, lines }: Layout): void {
    const head = heads.flat().find((label) => typeof label === "string" && IN_PERCENT.test(label));
    if (unit !== "annual" || range.min >= 0 || !head) return;
    const high = lines.flatMap(({ values }) => values).find((cell) => Math.abs(Number(cell)) >= UNUSUAL_RATE);
    if (high === undefined) return;
    const [read, meant] = [percent(Number(high)), `For ${show(Number(high))}% enter ${show(Number(high) / 100)}.`];
    this.warnings.push(`${name}: under ${show(head)}, ${show(Number(high))} is read as ${read}. ${meant}`);
  }

  read(term: NumericTerm, value: unknown): CheckedTable {
    const layout = findLayout(term, value, this.spots.length, this.spots);
    if (layout.isDoubtful) {
      this.warnings.push(
        `${term.name}: its times are read down the first column, but may run across. Give it a header.`,
      );
    }
    const unit = TIME_UNIT.exec(String(layout.heads[0]?.[0]))?.slice(1).join("");
    const lines = layout.lines.map((line) => {
      const place = placeOf(layout, line);
      if (!isGiven(line.time)) throw new PricingError(term.name, `${place} has no time, but needs one.`);
      const isDated = isDate(line.time);
      const time = unit && !isDated && Number.isFinite(Number(line.time)) ? `${Number(line.time)}${unit}` : line.time;
      return { place, isDated, cells: line.values, time: this.calendar.entry(term.name, time, `the time in ${place}`) };
    });
    if (lines.length > 0 && layout.width === 0) {
      throw new PricingError(term.name, "has one column, but needs times and a number beside each.");
    }
    const columns = this.columns(term, layout);
    this.checkPercentages(term, layout);
    return lines.map(({ place, isDated, cells, time }) => {
      const numberAt = (column: number, asset: number) => {
        const cell = cells[column];
        if (!isGiven(cell)) return undefined;
        const where = columns.some((other) => other !== column) ? `${place}, for asset ${asset + 1},` : place;
        const number = typeof cell === "string" ? readTermNumber(term.name, cell, () => where) : cell;
        if (term.name === "cashDividends" && !isDated && isDate(number) && Number(number) >= this.spots[asset]) {
          throw new PricingError(
            term.name,
            `${where} is ${show(cell)}, which looks like a date. Put the ex-dates before the amounts.`,
          );
        }
        // A past row is not used, and is often cleared to 0.
        return time <= 0 && number === 0 ? undefined : checkNumber(term, number, where);
      };
      return { place, time, values: columns.map(numberAt) };
    });
  }
}
