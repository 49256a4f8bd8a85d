// A surface as a long list: a quote to a row, under a header whose columns may be in any order and among others.
import { show } from "../../errors.js";
import { type Cells, isDatum, isWord, refuse } from "./cells.js";
import { HEAD_ROWS, isListHeader, plainWords, type Role, roleOf, VOL, wordsIn } from "./labels.js";
import { expiryColumn, type Setting, type Typed, type TypedQuote } from "./layout.js";
import { isRelative, refuseDeltas } from "./strikes.js";

interface Label {
  readonly index: number;
  readonly text: unknown;
  readonly words: string;
}

type Right = TypedQuote["right"];

/** Where the quotes of calls, of puts or of both are. */
interface VolColumns {
  readonly right: Right;
  readonly mid?: Label;
  readonly bid?: Label;
  readonly ask?: Label;
}

const rightIn = (words: string): Right =>
  /\b(c|calls?|ce)\b/.test(words) ? "call" : /\b(p|puts?|pe)\b/.test(words) ? "put" : undefined;
const sideIn = (words: string) => /\b(bid|ask|mid|mark)\b/.exec(words.replace("offer", "ask"))?.[1] ?? "";

function only(labels: readonly Label[], what: string): Label | undefined {
  if (labels.length < 2) return labels[0];
  const found = `has two columns of ${what}, ${show(labels[0].text)} and ${show(labels[1].text)}`;
  return refuse(`${found}. Keep one, or head them as call and put, or as bid and ask.`);
}

function volColumns(labels: readonly Label[]): VolColumns[] {
  // Beside an implied volatility, a bare Vol is the volume.
  const named = labels.filter(({ words }) => words !== "vol");
  const isVolume = named.some(({ words }) => /\b(iv|impl)/.test(words));
  const kept = isVolume ? named : labels;
  const rights = [undefined, "call", "put"] as const;
  const groups = rights.map((right): VolColumns => {
    const own = kept.filter(({ words }) => rightIn(words) === right);
    const on = (side: string) =>
      only(
        own.filter(({ words }) => sideIn(words) === side),
        "volatilities",
      );
    const [mid, bid, ask] = [on("mid") ?? on("mark") ?? on(""), on("bid"), on("ask")];
    return bid && ask ? { right, mid, bid, ask } : { right, mid: mid ?? bid ?? ask };
  });
  const filled = groups.filter(({ mid, bid }) => mid ?? bid);
  return filled[0].right ? filled : [filled[0]];
}

/** Undefined if the cells have no list's header. */
export function readList(cells: Cells, { calendar, warn }: Setting): Typed | undefined {
  const top = cells.slice(0, HEAD_ROWS).findIndex(isListHeader);
  if (top < 0) return undefined;
  const header = cells[top];
  const labelled = (role: Role): Label[] =>
    header.flatMap((text, index) => (roleOf(text) === role ? { index, text, words: plainWords(text as string) } : []));
  const rows = cells.slice(top + 1).filter((row) => row.some(isDatum));
  // A row of units may follow the header.
  const units = cells[top + 1]?.some(isDatum) ? [] : (cells[top + 1] ?? []);
  const wordsOf = ({ index }: { index: number }) => wordsIn([header[index], units[index]]).replace(" | ", " ");
  const titles = wordsIn(cells.slice(0, top).flat());

  const strikes = labelled("strike");
  const prices = strikes.filter((label) => !isRelative(wordsOf(label)));
  const strike = only(prices, "strikes") ?? strikes[0] ?? refuseDeltas();
  const columns = labelled("expiry").map((label) => ({
    index: label.index,
    words: wordsOf(label),
    cells: rows.map((row) => row[label.index]).filter((cell) => cell !== undefined),
  }));
  const expiry = expiryColumn(columns, calendar);
  const named = labelled("vol");
  const groups = volColumns(named.length > 0 ? named : labelled("side"));
  const used = groups.flatMap(({ mid, bid, ask }) => [mid, bid, ask].filter((label) => label !== undefined));
  if (named.length === 0 && !VOL.test(titles)) {
    warn(`no column is headed vol, so the numbers under ${show(used[0].text)} are taken for volatilities, not prices.`);
  }

  const [rights] = labelled("right");
  const quotes: TypedQuote[] = [];
  for (const row of rows) {
    const word = rights && row[rights.index];
    const own = isWord(word) ? rightIn(plainWords(word)) : undefined;
    for (const { right = own, mid, bid, ask } of groups) {
      const middle = mid && row[mid.index];
      const [vol, other] = middle || !bid || !ask ? [middle] : [row[bid.index], row[ask.index]];
      // One side of a market is no quote.
      if (vol && (middle || other))
        quotes.push({ expiry: row[expiry.index], strike: row[strike.index], vol, ask: other, right });
    }
  }
  // Beside a column of moneyness, the strikes are prices.
  const strikeWords = prices.length > 0 && strikes.length > 1 ? "strike price" : `${wordsOf(strike)} | ${titles}`;
  return {
    quotes,
    words: { expiry: expiry.words, strike: strikeWords, vol: `vol ${used.map(wordsOf).join(" ")} | ${titles}` },
  };
}
