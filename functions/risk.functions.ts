// The risk functions. What the head of functions.ts says holds here too.
import { bookOfCall, portfolioOfCall, stressOfCall } from "./book-calls.js";
import { serve } from "./edge.js";
import { sharedPool } from "./pool.js";
import { greeksOfCall, gridOfCall, impliedOfCall, ladderOfCall, riskOfCall } from "./risk-calls.js";
import { ladderTable } from "./risk-tables.js";

function on(signal: AbortSignal) {
  return { pool: sharedPool(), signal };
}

/**
 * A table of a trade's Greeks: price, error, theta and rho, then each asset's delta, gamma, vega, cross-gamma and cega.
 * Example: =SGGREEKS("type", "put", "spot", 100, "strike", 95, "maturity", "6M", "rate", 4%, "vol", 20%)
 * @customfunction SGGREEKS
 * @cancelable
 * @requiresAddress
 * @param terms Term sheets, or names each followed by a value. Add "units", "desk" for points, basis points and days.
 * @returns A labelled table.
 */
export function sgGreeks(terms: unknown[][][], invocation: CustomFunctions.CancelableInvocation): Promise<unknown[][]> {
  return serve("SGGREEKS", [terms, invocation], (args, signal) => greeksOfCall(args, on(signal)));
}

/**
 * One measure of a trade, without labels.
 * Example: =SGRISK("delta", "type", "put", "spot", 100, "strike", 95, "maturity", "6M", "rate", 4%, "vol", 20%)
 * @customfunction SGRISK
 * @cancelable
 * @requiresAddress
 * @param measure "price", "error", "delta", "gamma", "vega", "cega", "theta", "rho", "dividendRho", "rhoByTime", "vegaByTime", "cashDelta" or "cashGamma"; or one entry, as "delta[2]".
 * @param terms Term sheets, or names each followed by a value. Later terms override earlier ones.
 * @returns A number, a column with a row for each asset, or a matrix.
 */
export function sgRisk(
  measure: unknown[][],
  terms: unknown[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return serve("SGRISK", [measure, terms, invocation], (args, signal) => riskOfCall(args, on(signal)));
}

/**
 * The price and the Greeks of a trade at each value of one term.
 * Example: =SGLADDER("spotShift", {-0.1,0,0.1}, "type", "put", "spot", 100, "strike", 95, "maturity", "6M", "rate", 4%, "vol", 20%)
 * @customfunction SGLADDER
 * @cancelable
 * @requiresAddress
 * @param term What to vary, such as "strike", "spots[2]", "spotShift", "volShift", "rateShift" or "days".
 * @param values Its values, in a row or a column.
 * @param terms Term sheets, or names each followed by a value. Later terms override earlier ones.
 * @returns A table with a header row and a row for each value.
 */
export function sgLadder(
  term: unknown[][],
  values: unknown[][],
  terms: unknown[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return serve("SGLADDER", [term, values, terms, invocation], async (args, signal) =>
    ladderTable(await ladderOfCall(args, on(signal))),
  );
}

/**
 * A what-if matrix: one measure of a trade at each pair of values of two terms. It takes the place of a Data Table.
 * Example: =SGGRID("price", "spot", {90,100,110}, "vol", {0.2,0.3}, "type", "put", "strike", 95, "maturity", 1, "rate", 4%)
 * @customfunction SGGRID
 * @cancelable
 * @requiresAddress
 * @param measure What each cell shows, such as "price", "theta" or "delta[1]".
 * @param rowTerm What varies down the rows, such as "spotShift" or "spots[2]".
 * @param rowValues Its values, in a row or a column.
 * @param columnTerm What varies across the columns, such as "volShift" or "maturity".
 * @param columnValues Its values, in a row or a column.
 * @param terms Term sheets, or names each followed by a value. Later terms override earlier ones.
 * @returns A matrix without labels.
 */
export function sgGrid(
  measure: unknown[][],
  rowTerm: unknown[][],
  rowValues: unknown[][],
  columnTerm: unknown[][],
  columnValues: unknown[][],
  terms: unknown[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  const received = [measure, rowTerm, rowValues, columnTerm, columnValues, terms, invocation];
  return serve("SGGRID", received, async (args, signal) => (await gridOfCall(args, on(signal))).cells);
}

/**
 * The value of one term that gives a trade this price. It takes the place of Goal Seek.
 * Example: =SGIMPLY("vol", 2.8, "type", "put", "spot", 100, "strike", 95, "maturity", "6M", "rate", 4%)
 * @customfunction SGIMPLY
 * @cancelable
 * @requiresAddress
 * @param term What to find, such as "vols", "vols[2]", "correlation", "strike" or "volShift".
 * @param price The price to match.
 * @param terms Term sheets, or names each followed by a value. They need not give the term that is to be found.
 * @returns The value. Of several, the nearest to the one that the terms give.
 */
export function sgImply(
  term: unknown[][],
  price: unknown[][],
  terms: unknown[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<number> {
  return serve("SGIMPLY", [term, price, terms, invocation], (args, signal) => impliedOfCall(args, on(signal)));
}

/**
 * Prices a table of trades, one to a row.
 * Example: =SGBOOK({"type","strike";"put",95;"call",105}, "spot", 100, "maturity", "6M", "rate", 4%, "vol", 20%)
 * @customfunction SGBOOK
 * @cancelable
 * @requiresAddress
 * @param table A header of terms, such as id, type, strike, spots[1] and spots[2], and the trades below it.
 * @param terms What the rows share: term sheets, or names each followed by a value.
 * @returns A header, and each row's id, price, error and message.
 */
export function sgBook(
  table: unknown[][],
  terms: unknown[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return serve("SGBOOK", [table, terms, invocation], (args, signal, logged) => bookOfCall(args, on(signal), logged));
}

/**
 * A book's net value, error, theta and rho, and for each name its net delta, cash delta, gamma and vega.
 * Example: =SGPORTFOLIO({"type","strike","position";"put",95,-20;"call",105,10}, "spot", 100, "maturity", "6M", "rate", 4%, "vol", 20%)
 * @customfunction SGPORTFOLIO
 * @cancelable
 * @requiresAddress
 * @param table A header of terms, such as id, ticker, type, strike, maturity and position, and the trades below it.
 * @param terms What the rows share, such as a market sheet. Add "units", "desk" for points, basis points and days.
 * @returns A labelled table. If a row fails there is no total, and the message names the row.
 */
export function sgPortfolio(
  table: unknown[][],
  terms: unknown[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return serve("SGPORTFOLIO", [table, terms, invocation], (args, signal, logged) =>
    portfolioOfCall(args, on(signal), logged),
  );
}

/**
 * A book's profit or loss in each of a table of scenarios.
 * Example: =SGSTRESS({"spotShift";-0.1;0.1}, {"type","strike","position";"put",95,-20}, "spot", 100, "maturity", "6M", "rate", 4%, "vol", 20%)
 * @customfunction SGSTRESS
 * @cancelable
 * @requiresAddress
 * @param scenarios A header of shifts, such as spotShift, spotShift[AAPL], volShift, rateShift and days, and a scenario in each row. A first column may label them.
 * @param table A header of terms, such as id, ticker, type, strike, maturity and position, and the trades below it.
 * @param terms What the rows share, such as a market sheet.
 * @returns A header, and each scenario's label, profit, error and message.
 */
export function sgStress(
  scenarios: unknown[][],
  table: unknown[][],
  terms: unknown[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return serve("SGSTRESS", [scenarios, table, terms, invocation], (args, signal, logged) =>
    stressOfCall(args, on(signal), logged),
  );
}
