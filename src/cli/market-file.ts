// The files beside a book: the market that its trades share, and scenarios.
import type { Entry } from "../cells/entry.js";
import { readItems } from "../cells/items.js";
import { MarkPoll, toNumber } from "../csv/numbers.js";
import { MAX_BOOK_BYTES } from "../csv/size.js";
import { openCsv } from "../csv/table.js";
import { PricingError } from "../errors.js";
import { entriesOf } from "../risk/book-objects.js";
import { type Moves, movesOfObjects, movesOfTable, SCENARIOS } from "../risk/moves.js";
import type { AssetNames } from "../terms/assets.js";
import { type Grid, toTermCell, toTermGrid } from "../text/grid.js";
import { isJson, parseJson, readInput } from "./input.js";

const MARKET = "market";
/** These stay text, so that a ticker such as 0700 keeps its zeros. */
const WHOLE = /^\d+$/;

const fieldsOf = (name: string, text: string) => [...openCsv(name, text)].map((fields) => fields.map(toTermCell));

/** The cells of a file, with its numbers read by the decimal mark that they show. A typed 0 is no blank. */
function gridOf(name: string, rows: Grid): Grid {
  const poll = new MarkPoll();
  for (const row of rows) for (const cell of row) if (!poll.isSettled) poll.count(cell);
  const { mark } = poll;
  const read = rows.map((row) => row.map((cell) => (mark && !WHOLE.test(String(cell)) ? toNumber(cell, mark) : cell)));
  return toTermGrid(name, read);
}

async function readText(name: string, path: string): Promise<string> {
  const text = await readInput(path, MAX_BOOK_BYTES);
  if (/\S/.test(text)) return text;
  throw new PricingError(name, `"${path}" is empty.`);
}

/** A term sheet in CSV, or an object of terms in JSON. */
export async function readMarketFile(path: string | undefined): Promise<Entry[]> {
  if (path === undefined) return [];
  const text = await readText(MARKET, path);
  return isJson(path, text)
    ? entriesOf(parseJson(MARKET, text), MARKET)
    : readItems([gridOf(MARKET, fieldsOf(MARKET, text))]);
}

/** A table headed by shifts in CSV, or a list of objects in JSON. */
export async function readScenarioFile(path: string, market: AssetNames): Promise<Moves> {
  const text = await readText(SCENARIOS, path);
  const fields = isJson(path, text) ? undefined : fieldsOf(SCENARIOS, text);
  const moves = fields
    ? movesOfTable(gridOf(SCENARIOS, fields), market, "missing", fields)
    : movesOfObjects([parseJson(SCENARIOS, text)].flat(), market);
  if (moves.moves.length > 0) return moves;
  throw new PricingError(SCENARIOS, `"${path}" holds no scenario.`);
}
