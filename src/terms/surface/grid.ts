// A surface as a grid: which edge holds the expiries, and which cells are titles, strikes or other columns.
import { percent, rounded, show } from "../../errors.js";
import { isDate, isSerial, serialOf } from "../../time/moment.js";
import { YEARS } from "../term.js";
import { type Cells, isDatum, isTime, isWord, refuse } from "./cells.js";
import { EXPIRY, plainWords, roleOf, STRIKE, TIME, wordsIn } from "./labels.js";
import { type Column, expiryColumn, type Setting, timeOf, type Typed, type TypedQuote, unitOf } from "./layout.js";
import { covers, isAtTheMoney, refuseDeltas, strikeIn } from "./strikes.js";
import { transposed } from "../../text/grid.js";

/** The cells read with their expiries down the side. */
interface Reading {
  /** Titles and headers. */
  readonly head: Cells;
  /** One row of strikes, or two that say the same in two ways. */
  readonly edges: Cells;
  readonly body: Cells;
  /** The first column with times or numbers in it, and the first with a strike. */
  readonly first: number;
  readonly start: number;
}

/** In a title, such a word has its value beside it. */
const FACT = /\b(spot|as ?of|date|valuation|ref[a-z]*|underlying|close|price|ticker|rate)\b/;
const DELTA = /^-?\d\d? ?(d|δ|delta)? ?(p|c|put|call|rr|bf|fly|str)?$|^(rr|bf|fly|put|call|p|c) ?\d\d? ?d?$/i;
/** What vendors put beside the strikes. */
const OTHER_COLUMN = /fwd|forward|future|atm|spot|rate|div|yield|repo|borrow|disc|skew|date|day|year|tenor|exp/i;
const SHAPE =
  "a grid with strikes along one edge, expiries along the other and no number in the corner, or a list headed expiry, strike, vol";

/** Titles such as "Spot, 4500" keep only their words. */
function withoutFacts(cells: Cells): Cells {
  const isFact = (row: readonly unknown[], j: number) => {
    if (j === 0) return !row.slice(1).some(isDatum);
    const words = wordsIn([row[j - 1]]);
    // A lone strike may follow the label of a column of dates.
    return FACT.test(words) && (j < row.length - 1 || !/date|price/.test(words) || row.slice(0, j).some(isDatum));
  };
  const top = cells.findIndex((row) => row.some((cell, j) => isDatum(cell) && !isFact(row, j)));
  return cells.map((row, i) => (i < top ? row.map((cell) => (isWord(cell) ? cell : undefined)) : row));
}

function numbersIn(row: readonly unknown[]): number[] {
  return row.map((cell) => (isDatum(cell) && !isTime(cell) ? strikeIn(cell).value : NaN));
}

/** Whether one row is the other in other units, as strikes are under percentages or offsets. */
function isRestated(a: readonly unknown[], b: readonly unknown[]): boolean {
  const [xs, ys] = [numbersIn(a), numbersIn(b)];
  const both = xs.flatMap((x, j) =>
    Number.isNaN(x + ys[j]) || isAtTheMoney(a[j]) || isAtTheMoney(b[j]) ? [] : [[x, ys[j]]],
  );
  const isLine = (ratios: number[]) => ratios.every((ratio) => Math.abs(ratio / ratios[0] - 1) < 0.01);
  return (
    both.length > 1 &&
    [0, 1, 100].some(
      (base) => isLine(both.map(([x, y]) => y / (base + x))) || isLine(both.map(([x, y]) => x / (base + y))),
    )
  );
}

function layOut(cells: Cells): Reading | undefined {
  const top = cells.findIndex((row) => row.some(isDatum));
  if (top < 0) return undefined;
  const first = cells[0].findIndex((_, j) => cells.some((row, i) => i > top && isDatum(row[j])));
  const start = cells[top].findIndex((cell, j) => j > first && isDatum(cell));
  if (first < 0 || start < 0) return undefined;
  let end = top + 1;
  while (!cells[end].some(isDatum)) end++;
  const [lead, rest] = [cells[end].slice(0, start), cells[end].slice(start)];
  const isEdge = !lead.some(isDatum) && (STRIKE.test(wordsIn(lead)) || isRestated(cells[top].slice(start), rest));
  const edges = isEdge ? [cells[top], cells[end++]] : [cells[top]];
  return { head: cells.slice(0, end), edges, body: cells.slice(end).filter((row) => row.some(isDatum)), first, start };
}

const nearestLabel = ({ head }: Reading, j: number) =>
  head
    .map((row) => row[j])
    .filter(isWord)
    .at(-1);

/** The words of titles, of the corner and along the edges, but not the labels of other columns. */
function titlesOf(reading: Reading): string {
  const { head, edges, body, first } = reading;
  const isOther = (j: number) => j > first && !isDatum(edges[0][j]) && body.some((row) => isDatum(row[j]));
  const above = head.flatMap((row) =>
    row.filter((cell, j) => !isOther(j) || cell !== nearestLabel(reading, j) || roleOf(cell) === "strike"),
  );
  return wordsIn([...above, ...body.flatMap((row) => row.slice(0, first))]);
}

/** The words that may give the unit of bare expiries: their own label, or else a title that names them. */
function expiryWords(reading: Reading, column: number): string {
  const own = plainWords(nearestLabel(reading, column) ?? "");
  if (column > reading.first || unitOf(own)) return own;
  const isUnit = (words: string) => /^((expir|maturit|tenor|term|time)[a-z]* (in )?)?[a-z]+( to [a-z]+)?$/.test(words);
  return [
    own,
    ...titlesOf(reading)
      .split(" | ")
      .filter((words) => isUnit(words) && unitOf(words)),
  ]
    .join(" ")
    .trim();
}

/** Those before the strikes that may hold the expiries. */
function timeColumns(reading: Reading): Column[] {
  const { body, first, start } = reading;
  const all = Array.from({ length: start - first }, (_, k) => ({
    index: first + k,
    words: expiryWords(reading, first + k),
    cells: body.map((row) => row[first + k]).filter((cell) => cell !== undefined),
  }));
  const mayBe = ({ index, words, cells }: Column) =>
    EXPIRY.test(words) || TIME.test(words) || isTime(cells[0]) || (!words && (index === first || isDate(cells[0])));
  return all.some(mayBe) ? all.filter(mayBe) : [all[0]];
}

/** No surface starts later than this, in years, or has an expiry that passed longer ago. */
const USUAL_YEARS = { first: 10, past: 1 };

/** How well an edge does as expiries: 0 if it cannot be, 1 if they would be odd, and otherwise 2. */
function fitAsExpiries({ cells, words }: Column, { calendar }: Setting): number {
  const data = cells.filter(isDatum);
  if (data.some(isTime)) return 2;
  const numbers = data.filter((cell) => typeof cell === "number");
  if (numbers.length < data.length || data.length === 0) return 0;
  const lengths = numbers.filter((x) => !isDate(x));
  if (lengths.length > 0 && unitOf(words)) return 2;
  if (lengths.some((x) => Math.abs(x) > YEARS.max)) return 0;
  const isOdd =
    lengths.every((x) => x > USUAL_YEARS.first) || 4 * lengths.filter((x) => x < 0).length >= lengths.length;
  if (lengths.length > 0) return isOdd || lengths.length < numbers.length ? 1 : 2;
  if (calendar.today === undefined) return 1;
  const oldest = serialOf(calendar.today, calendar.system) - 365 * USUAL_YEARS.past;
  const isRound = numbers.length > 1 && numbers.every((x) => x % 25 === 0);
  return isRound || numbers.some((x) => isSerial(x) && x < oldest) ? 1 : 2;
}

/** Strikes crowd within this share of the money on both sides, and end within these multiples. Years seldom do. */
const LIKE_STRIKES = { gap: 0.21, least: 0.3, most: 3 };

/** How well an edge does as strikes: 2 if it crowds around the money, 1 if it spans it, and otherwise 0. */
function fitAsStrikes(numbers: readonly number[], money: number): number {
  const { gap, least, most } = LIKE_STRIKES;
  const shares = numbers.map((x) => x / money);
  const isNear = (side: number) => shares.some((x) => side * (x - 1) > 0 && side * (x - 1) < gap);
  return isNear(-1) && isNear(1) && shares.every((x) => x >= least && x <= most) ? 2 : Number(covers(numbers, money));
}

interface Case {
  readonly reading: Reading;
  readonly isPossible: boolean;
  readonly times: number;
  readonly prices: number;
  /** As prices, or as shares of the spot. */
  readonly strikes: number;
}

function caseFor(reading: Reading, setting: Setting): Case {
  const edge = reading.edges[0].slice(reading.start);
  const numbers = numbersIn(edge).filter((x) => !Number.isNaN(x));
  const times = Math.max(...timeColumns(reading).map((column) => fitAsExpiries(column, setting)));
  const offsets = numbers.some((x) => x < 0) && numbers.every((x) => x < 1) ? numbers.map((x) => 1 + x) : numbers;
  // The dates of the next few years crowd around an index at 46,000 as its strikes do.
  const isLikeDates = numbers.every(isSerial) && fitAsExpiries({ index: 0, words: "", cells: numbers }, setting) === 2;
  const prices = Math.min(fitAsStrikes(numbers, setting.spot), isLikeDates ? 1 : 2);
  const strikes = Math.max(prices, fitAsStrikes(offsets, 1), fitAsStrikes(numbers, 100));
  return { reading, isPossible: times > 0 && !edge.some(isTime), times, prices, strikes };
}

/** Whether words put the expiries down the side, and whether they leave no doubt, as "expiry \ strike" does. */
function sayDown({ head, first, start }: Reading, across: Reading): { isDown?: boolean; isSure?: boolean } {
  const isOfTime = (words: string) => {
    const [time, strike] = [EXPIRY.test(words) || TIME.test(words), STRIKE.test(words)];
    return time === strike ? undefined : time;
  };
  const corner = plainWords(
    head
      .map((row) => row[first])
      .filter(isWord)
      .at(-1) ?? "",
  );
  const [side, top] = corner.split(/[\\/]/).map(isOfTime);
  if (side !== undefined && top === !side) return { isDown: side, isSure: corner.includes("\\") };
  const above = isOfTime(wordsIn(head.flatMap((row) => row.slice(start))));
  const beside = isOfTime(wordsIn(across.head.flatMap((row) => row.slice(across.start))));
  if (above !== undefined && beside === !above) return { isDown: beside, isSure: true };
  return { isDown: above === undefined ? (beside ?? isOfTime(corner)) : !above };
}

/** Where both edges are bare numbers, and either could be the expiries. */
function choose(down: Case, across: Case): Reading {
  const { isDown, isSure } = sayDown(down.reading, across.reading);
  const said = isDown === undefined ? undefined : isDown ? down : across;
  if (said && isSure && said.strikes > 0 && said.times === 2) return said.reading;
  const lead = down.times + down.strikes - across.times - across.strikes;
  const [better, worse] = lead >= 0 ? [down, across] : [across, down];
  const isClear =
    lead !== 0 && (better.strikes === 2 || better.times > worse.times || (better.prices > 0 && said !== worse));
  if (isClear) return better.reading;
  // Expiry heads its column, but a lone Strike in the corner stands as often beside its row as above its column.
  if (said && (said === down || isSure)) return said.reading;
  const [top, side] = [down, across].map(({ reading }) =>
    show(reading.edges[0].slice(reading.start).filter(isDatum).slice(0, 4).join(", ")),
  );
  const cure = "Put expiry \\ strike in the corner if the expiries run down the side, or else strike \\ expiry";
  return refuse(`either edge may be the expiries: ${top} or ${side}. ${cure}.`);
}

function refuseShape(cells: Cells, found: string): never {
  const labels = [...cells.slice(0, 3).flat(), ...cells.map(([cell]) => cell)].filter(
    (cell) => typeof cell === "string",
  );
  const isDelta = labels.some((text) =>
    isWord(text) ? DELTA.test(text) || roleOf(text) === "delta" : /^25 ?d$/i.test(text),
  );
  if (isDelta) refuseDeltas();
  const cure = cells[0]?.length === 2 ? " For one volatility at each expiry use volCurve." : "";
  return refuse(`${found}, but must be ${SHAPE}.${cure}`);
}

/** People keep the spot or the day in the corner. Any other number there means that a header is missing. */
function checkCorner(cells: Cells, { edges, first }: Reading, { spot, calendar }: Setting): void {
  const corner = edges[0].slice(0, first + 1).find(isDatum);
  if (corner === undefined) return;
  const isSpot = Math.abs(Number(corner) / spot - 1) < 0.01 && cells[0].length > 3;
  const isToday =
    calendar.today !== undefined && isDate(corner) && !isSpot && timeOf(corner, undefined, calendar) === 0;
  if (!isSpot && !(isToday && cells[0].length > 3)) refuseShape(cells, `starts with ${show(corner)}`);
}

/** The vendor's spot may be this far from the trade's before it is worth a word. */
const OTHER_SPOT = 0.02;

/** Of strikes and their percentages, the strikes are what was quoted. */
function priceEdge({ edges, start }: Reading, { spot, warn }: Setting): readonly unknown[] {
  const likeShares = (row: readonly unknown[]) =>
    4 *
      Number(
        row.slice(start).some((cell) => typeof cell === "string" && /%/.test(cell)) ||
          numbersIn(row).some((x) => x < 0),
      ) +
    2 * Number(/%|moneyness/.test(wordsIn(row.slice(0, start)))) +
    Number(row.slice(start).some((cell) => cell === 1 || cell === 100 || isAtTheMoney(cell))) +
    2 * Number(!covers(numbersIn(row.slice(start)).filter(Boolean), spot));
  const [shares, prices] = likeShares(edges[0]) >= likeShares(edges[1]) ? edges : [edges[1], edges[0]];
  const money = Number(prices[numbersIn(shares).findIndex((x, j) => j >= start && (x === 1 || x === 100))]);
  if (Math.abs(money / spot - 1) > OTHER_SPOT) {
    warn(
      `100% is at a strike of ${rounded(money)}, ${percent(money / spot, 3)} of the spot. The strikes are used, not the percentages.`,
    );
  }
  return prices;
}

/** Each column's strike, or undefined if it holds something else. */
function strikesOf(
  cells: Cells,
  reading: Reading,
  edge: readonly unknown[],
  times: readonly Column[],
  { spot, warn }: Setting,
): unknown[] {
  const { body, first, start } = reading;
  const numbers = numbersIn(edge);
  const count = edge.slice(start).filter(isDatum).length;
  return edge.map((cell, j) => {
    if (j >= start && isDatum(cell)) return cell;
    const quote = body.map((row) => row[j]).find(isDatum);
    if (j <= first || quote === undefined || times.some(({ index }) => index === j)) return undefined;
    // An offset of 0 arrives as a blank.
    if (cell === undefined && j > start && numbers[j - 1] * numbers[j + 1] < 0) return 0;
    const label = nearestLabel(reading, j);
    if (label && (DELTA.test(label) || /delta/i.test(label))) return count > 1 ? undefined : refuseDeltas();
    if (label && /\p{N}/u.test(label) && !OTHER_COLUMN.test(label))
      refuse(`${show(label)} stands among the strikes, but is not one.`);
    const isForward = j < start && spot > 10 && Math.abs(Math.log(Number(quote) / spot)) < 0.5;
    // A label such as Ask marks a quote under a merged cell, which holds the strike of two columns.
    const isQuote = !label || (cell === undefined && j > start && /bid|ask|offer|mid|call|put|vol/i.test(label));
    if (label && !isQuote && !isForward && !OTHER_COLUMN.test(label))
      warn(`${show(label)} is no strike, so its numbers are left out.`);
    if (isForward || !isQuote) return undefined;
    return refuseShape(cells, `has no strike for the quote of ${show(quote)}`);
  });
}

export function readGrid(given: Cells, setting: Setting): Typed {
  const cells = withoutFacts(given);
  const cases = [cells, transposed(cells)].flatMap((one) => layOut(one) ?? []).map((one) => caseFor(one, setting));
  if (cases.length === 0)
    refuseShape(cells, cells.flat().some(isDatum) ? "has no strikes or no expiries" : "holds no quote");
  const possible = cases.filter(({ isPossible }) => isPossible);
  checkCorner(cells, (possible[0] ?? cases[0]).reading, setting);
  if (possible.length === 0) {
    if (cases.some(({ times }) => times > 0)) refuseShape(cells, "has times along both edges");
    refuse("neither edge holds dates, tenors or years. If the expiries are numbers of days, put days in the corner.");
  }
  const reading = possible.length > 1 ? choose(possible[0], possible[1]) : possible[0].reading;
  const times = timeColumns(reading);
  const expiry = expiryColumn(times, setting.calendar);
  const hasPrices = reading.edges.length > 1;
  const strikes = strikesOf(cells, reading, hasPrices ? priceEdge(reading, setting) : reading.edges[0], times, setting);
  const quotes: TypedQuote[] = [];
  for (const row of reading.body) {
    const time = row[expiry.index];
    for (let j = reading.start; j < row.length; j++) {
      if (row[j] && strikes[j] !== undefined) quotes.push({ expiry: time, strike: strikes[j], vol: row[j] });
    }
  }
  const titles = titlesOf(reading);
  return { quotes, words: { expiry: expiry.words, strike: hasPrices ? "strike price" : titles, vol: titles } };
}
