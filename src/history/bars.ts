// Recognises the columns of a price bar from their numbers, where the headings are missing or in an unknown language.
import { frequencyOf, isIntraday, TRADING_DAYS } from "./calendar.js";
import { fieldOf } from "./fields.js";
import type { Series } from "./series.js";
import { logChanges, median, share } from "./statistics.js";

/** The median change of a price that has a volatility of 140%, in a day. Volumes change by two to five times this. */
const ROUGH = 0.06;
/** Changes of noise about a level have an autocorrelation of −½, and those of a random walk 0. */
const REVERTING = -0.25;
/** Vendors' bars have the odd close outside the range. */
const NEARLY_ALL = 0.95;
/** A day's median range is about 2.3 times its median move. Prices of different assets lie much further apart. */
const WIDEST_RANGE = 8;
/** With fewer rows, chance can make assets look like a bar. */
const ENOUGH_ROWS = 15;
/** More rows would show nothing more. */
const MOST_ROWS = 120;
const ABBREVIATED = /^[\d.,]+\s?(k|m|b|mio\.?|mrd\.?)$/i;

const level = ({ values }: Series) => median(values.filter((value) => value > 0));

function autocorrelation(changes: readonly number[]): number {
  const lagged = changes.reduce((sum, x, i) => sum + x * (changes[i - 1] ?? 0), 0);
  return lagged / changes.reduce((sum, x) => sum + x * x, 0);
}

/** Whether a column beside a price jumps about as a count of shares does, and as no price does. */
export function isVolume(series: Series, price = series): boolean {
  const { cells, values, heading, timeline } = series;
  if (share(cells, (cell) => typeof cell === "string" && ABBREVIATED.test(cell)) > 0.5) return true;
  const changes = logChanges(values);
  if (changes.length < 4 || values.some((value) => value < 0)) return false;
  const roughness = median(changes.map(Math.abs));
  if (roughness < ROUGH) return false;
  const isCount = level(series) >= 100 && values.every((value) => !(value % 1 > 0));
  const reverts = changes.length >= ENOUGH_ROWS && autocorrelation(changes) < REVERTING;
  const { days } = timeline;
  const isDaily = days && (isIntraday(days) || frequencyOf(days)?.perYear === TRADING_DAYS);
  if (isDaily) return isCount || (reverts && roughness > 3 * ROUGH);
  // A price can move this much in a month, so it takes more signs.
  const isVast = level(series) > 1000 * level(price);
  return isCount && (reverts ? !heading || isVast : !heading && isVast);
}

/** The latest rows in which all these columns have a price. */
function rowsOf(columns: readonly Series[]): number[][] {
  const rows = columns[0].values.slice(-MOST_ROWS).map((_, i) => columns.map(({ values }) => values[i]));
  return rows.filter((row) => row.every((value) => value > 0));
}

/** How far one column lies from the other's previous row. An open lies near the last close. */
function lag(rows: readonly number[][], a: number, b: number): number {
  return median(rows.slice(1).map((row, i) => Math.abs(row[a] - rows[i][b])));
}

/**
 * The close, if these three or four columns are a bar: a high and a low that closely bound the others. Futures of
 * successive months do that too, but keep their places in the range, where a bar's open and close do not.
 * @param hasVolume whether one lies beside them, which is sign enough
 */
export function closeOfBar(columns: readonly Series[], hasVolume: boolean): Series | undefined {
  const rows = rowsOf(columns);
  const bounds = (extreme: (...row: number[]) => number) =>
    columns.findIndex((_, j) => share(rows, (row) => row[j] === extreme(...row)) >= NEARLY_ALL);
  const [high, low] = [bounds(Math.max), bounds(Math.min)];
  if (high < 0 || low < 0 || high === low) return undefined;
  const [a, b = a] = columns.map((_, j) => j).filter((j) => j !== high && j !== low);
  const move = median(logChanges(rows.map((row) => row[b])).map(Math.abs));
  const isNamed = fieldOf(columns[high].heading) === "high" && fieldOf(columns[low].heading) === "low";
  if (!isNamed) {
    if (!(median(rows.map((row) => Math.log(row[high] / row[low]))) <= WIDEST_RANGE * move)) return undefined;
    const place = rows.map((row) => (row[b] - row[low]) / (row[high] - row[low]));
    const rises = rows.map((row) => row[b] > row[a]);
    const wanders = share(place, (x, i) => Math.abs(x - place[i - 1]) > 0.25) > 0.35;
    const alternates = share(rises, (rise, i) => i > 0 && rise !== rises[i - 1]) > 0.25;
    const isRebased = columns[high].values[0] === columns[low].values[0];
    if (!hasVolume && (isRebased || rows.length < ENOUGH_ROWS || !(wanders || alternates))) return undefined;
  }
  return columns[fieldOf(columns[b].heading) === "open" || lag(rows, b, a) < 0.7 * lag(rows, a, b) ? a : b];
}

/** Whether a column moves as the close does, but for a few days of dividends and splits. */
export function isAdjusted(series: Series, close: Series): boolean {
  const rows = rowsOf([series, close]);
  const drift = logChanges(rows.map(([adjusted, plain]) => adjusted / plain)).map(Math.abs);
  return median(drift) <= 0.05 * median(logChanges(close.values).map(Math.abs));
}
