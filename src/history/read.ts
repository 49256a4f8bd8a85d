// Price histories as people keep them and vendors send them, in ranges or CSV files, read into log returns.
import { showDate } from "../time/date.js";
import { counted, PricingError, show } from "../errors.js";
import { MAX_ASSETS } from "../terms/terms.js";
import { type Asset, type Candidate, takeAssets } from "./assets.js";
import { frequencyOf, isIntraday, type Pace, paceOfDates, paceOfRows } from "./calendar.js";
import { PRICES } from "./cell.js";
import { chooseSeries } from "./choose.js";
import type { Joined, Track } from "./join.js";
import type { HistoryOptions } from "./options.js";
import { joinLiving } from "./overlap.js";
import { type HistoryReport, ignoredColumns } from "./report.js";
import { returnsOf } from "./returns.js";
import { type HistorySource, readSheet, type Sheet } from "./series.js";
import { closedDays, staleRuns } from "./stale.js";
import { logReturnsOf, pricesOf } from "./values.js";

/** One range or file, and any others to join to it by date. */
export type HistoryInput = HistorySource & HistoryOptions & { readonly join?: readonly HistorySource[] };

export interface History extends HistoryReport {
  /** For each asset, its log returns, oldest first. */
  readonly returns: number[][];
  /** The prices of the newest row that was used. Absent if returns were given. */
  readonly latest?: number[];
}

const MAX_SKIPS_LISTED = 100;
/** From this many periods a year, the user is counting weekends. */
const WITH_WEEKENDS = 300;

function checkRoom(assets: number, mostCells: number): void {
  if (assets > MAX_ASSETS) {
    throw new PricingError(
      PRICES,
      `there are ${assets} assets, but the limit is ${MAX_ASSETS}. Set columns to those that you need.`,
    );
  }
  if (assets ** 2 <= mostCells) return;
  const limit = `a formula may spill ${counted(mostCells)}. Use at most ${Math.floor(Math.sqrt(mostCells))} assets`;
  throw new PricingError(PRICES, `the result would fill ${assets} × ${assets} cells, but ${limit}.`);
}

/** A refusal then starts with the name of the range or file, if there are several. */
function within<T>(label: string | undefined, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw label && error instanceof PricingError
      ? new PricingError(error.term, `in ${label}, ${error.problem}`)
      : error;
  }
}

function checkJoinable({ series, doubt }: Sheet): void {
  if (!series.some(({ timeline }) => timeline.days)) {
    throw new PricingError(PRICES, "there is no column of dates, but histories are joined by date.");
  }
  if (doubt) throw new PricingError(PRICES, "the dates can be read in more than one way. Write them as 2024-01-31.");
}

function withoutStale(track: Track, { periodsPerYear = 0 }: HistoryOptions, notes: string[]): Track {
  const { days, rows } = track.series.timeline;
  const numbers = [...track.numbers];
  const closed = days && periodsPerYear < WITH_WEEKENDS && !isIntraday(days) ? closedDays(numbers, days) : [];
  for (const i of closed) numbers[i] = NaN;
  if (closed.length > 0) notes.push(`${show(track.name)} repeats its last price at weekends. Those count as gaps.`);
  for (const run of staleRuns(numbers)) {
    for (const i of run) numbers[i] = NaN;
    const [from, to] = [rows[run[0]], rows[run[run.length - 1]]].sort((a, b) => a - b);
    notes.push(`${show(track.name)} repeats one price in rows ${from} to ${to}. Those count as gaps.`);
  }
  return { ...track, numbers };
}

/** Prices can be compared over any step that they share. A day's return and a month's cannot. */
function checkOneFrequency(assets: readonly Asset[]): void {
  const rates = assets.map(({ series }) => frequencyOf(series.timeline.days ?? [])?.perYear);
  const j = rates.findIndex((rate) => rate !== rates[0]);
  if (j < 0) return;
  const found = `those of ${show(assets[0].name)} and ${show(assets[j].name)} are not`;
  throw new PricingError("returns", `must all be over periods of one length, but ${found}.`);
}

function paceOf({ keys, allKeys, tracks }: Joined, doubt: Sheet["doubt"], areReturns: boolean): Pace {
  if (!tracks[0].series.timeline.days) return paceOfRows(keys);
  if (doubt === "frequency" || isIntraday(keys)) {
    const places = new Map(allKeys.map((key, i) => [key, i]));
    return paceOfRows(keys.map((key) => places.get(key) ?? 0));
  }
  const pace = paceOfDates(areReturns ? allKeys : keys);
  // A return that is given covers one period, however many rows are missing around it.
  return areReturns ? { ...pace, perYear: pace.nominal } : pace;
}

/** @param mostCells the room that the caller has for a covariance */
export function readHistory(input: HistoryInput, mostCells = Infinity): History {
  const sources = [input, ...(input.join ?? [])];
  const labels = sources.map(({ name }, k) => (sources.length > 1 ? (name ?? `range ${k + 1}`) : undefined));
  const kind = input.returns;
  const sheets = sources.map((source, k) =>
    within(labels[k], () => readSheet(source, kind !== undefined && "cells" in source)),
  );
  if (sources.length > 1) sheets.forEach((sheet, k) => within(labels[k], () => checkJoinable(sheet)));
  const candidates = sheets.flatMap(({ series }, source): Candidate[] =>
    chooseSeries(series, kind !== undefined).map((choice) => ({ ...choice, source })),
  );
  const assets = takeAssets(
    candidates,
    sources.map(({ name }) => name),
    input.columns,
  );
  checkRoom(assets.length, mostCells);

  const [notes, warnings]: string[][] = [[], []];
  if (kind) checkOneFrequency(assets);
  const given = kind && logReturnsOf(assets, kind, ({ source }) => "cells" in sources[source]);
  const all = assets.map((asset, j) => {
    if (given) return { ...asset, numbers: given[j] };
    return withoutStale({ ...asset, numbers: within(labels[asset.source], () => pricesOf(asset)) }, input, notes);
  });
  sheets.forEach(({ otherTable }, k) => {
    if (otherTable === undefined) return;
    // Libraries of returns put annual and equal-weighted tables below the main one.
    if (kind) return void warnings.push(`Another table starts in row ${otherTable}. Only the longest was read.`);
    const cure = "Put the tables side by side, or join them as ranges or files of their own";
    throw new PricingError(
      PRICES,
      `another table starts in row ${otherTable}${labels[k] ? ` of ${labels[k]}` : ""}. ${cure}.`,
    );
  });

  const [{ doubt }] = sheets;
  const { days, isReversed } = assets[0].series.timeline;
  const isDated = days !== undefined && !doubt;
  const mayDrop = sources.length === 1 && !input.columns?.length;
  const joined = joinLiving(all, { isDated, mayDrop, fewest: kind ? 2 : 3 }, warnings);
  const { tracks, keys, places } = joined;
  const pace = paceOf(joined, doubt, kind !== undefined);
  const shared = tracks.map(({ numbers }, j) => places[j].map((i) => numbers[i]));
  const found = kind ? { returns: shared, notes: [] } : returnsOf(joined, pace.isGap, isDated, input);
  if (found.returns[0].length < 2) {
    throw new PricingError(PRICES, `needs 2 returns, but has ${found.returns[0].length}. ${found.notes[0]}`);
  }

  const skipped = sheets
    .flatMap(({ textRows, emptyRows }, source) => [
      ...textRows.map((row) => ({ source, row, reason: "not a row of prices" })),
      ...emptyRows.map((row) => ({ source, row, reason: "no prices" })),
    ])
    .concat(joined.skipped)
    .sort((a, b) => a.source - b.source || a.row - b.row);
  return {
    returns: found.returns,
    latest: kind ? undefined : shared.map((prices) => prices[prices.length - 1]),
    names: tracks.map(({ name }) => name),
    taken: tracks.map(({ source, series }) => ({
      file: labels[source],
      column: series.column,
      heading: series.heading,
    })),
    ignored: ignoredColumns(candidates, assets, Boolean(input.columns?.length)),
    rowsUsed: keys.length,
    rowsSkipped: skipped.length,
    skipped: skipped.slice(0, MAX_SKIPS_LISTED).map(({ source, ...row }) => ({ file: labels[source], ...row })),
    order: !days ? "undated" : isReversed ? "newest first" : "oldest first",
    span: isDated ? [showDate(keys[0]), showDate(keys[keys.length - 1])] : undefined,
    suggestedPeriodsPerYear: pace.perYear,
    notes: [...notes, ...found.notes],
    warnings,
  };
}
