// The pricing functions. Microsoft's generator turns their comments and signatures into functions.json and registers
// them. Excel caches that file, so an id or the order of parameters can never change. Each description ends
// in an example, which a test runs.
//
// Single values are declared as ranges too: only then does a blank cell on the web, [[null]], differ from an argument
// that was left out, null.
import { NotAvailable, settledPrice, unconvergedMessage } from "../src/risk/outcome.js";
import type { Trade } from "../src/terms/trade.js";
import { tradeOfOption, tradeOfTerms } from "./calls.js";
import { serve } from "./edge.js";
import { sharedPool } from "./pool.js";
import { cashflowsTable, convergenceTable } from "./tables.js";

async function convergedPrice(trade: Trade, signal: AbortSignal): Promise<number> {
  return (await settledPrice(trade, { pool: sharedPool(), signal })).price;
}

/**
 * Prices a put on a basket of assets.
 * Example: =SGPUT(100, 1, 95, "6M", 4%, 20%, "exercise", "american")
 * @customfunction SGPUT
 * @cancelable
 * @requiresAddress
 * @param spots Today's price of each asset, in a row or a column.
 * @param weights The units held of each asset, or one number for all. Leave it out for equal weights that sum to 1.
 * @param strike The strike price of the basket.
 * @param maturity Years until expiry, a tenor such as "6M", or a date, with "valuationDate" among the terms.
 * @param rate The risk-free rate, continuously compounded, such as 5%; or a table of times and zero rates.
 * @param vols Annual volatilities, with "correlation" among the terms; a covariance matrix; or a table of tenors or dates and volatilities.
 * @param terms Names each followed by a value, such as "exercise", "american"; or term sheets.
 * @returns The price.
 */
export function sgPut(
  spots: unknown[][],
  weights: unknown[][],
  strike: unknown[][],
  maturity: unknown[][],
  rate: unknown[][],
  vols: unknown[][],
  terms: unknown[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<number> {
  return serve("SGPUT", [spots, weights, strike, maturity, rate, vols, terms, invocation], (args, signal) =>
    convergedPrice(tradeOfOption("put", args), signal),
  );
}

/**
 * Prices a call on a basket of assets.
 * Example: =SGCALL({100,90}, {0.5,0.5}, 95, "1Y", 4%, {0.2,0.3}, "correlation", 0.5)
 * @customfunction SGCALL
 * @cancelable
 * @requiresAddress
 * @param spots Today's price of each asset, in a row or a column.
 * @param weights The units held of each asset, or one number for all. Leave it out for equal weights that sum to 1.
 * @param strike The strike price of the basket.
 * @param maturity Years until expiry, a tenor such as "6M", or a date, with "valuationDate" among the terms.
 * @param rate The risk-free rate, continuously compounded, such as 5%; or a table of times and zero rates.
 * @param vols Annual volatilities, with "correlation" among the terms; a covariance matrix; or a table of tenors or dates and volatilities.
 * @param terms Names each followed by a value, such as "exercise", "american"; or term sheets.
 * @returns The price.
 */
export function sgCall(
  spots: unknown[][],
  weights: unknown[][],
  strike: unknown[][],
  maturity: unknown[][],
  rate: unknown[][],
  vols: unknown[][],
  terms: unknown[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<number> {
  return serve("SGCALL", [spots, weights, strike, maturity, rate, vols, terms, invocation], (args, signal) =>
    convergedPrice(tradeOfOption("call", args), signal),
  );
}

/**
 * Prices the trade that its terms describe.
 * Example: =SGPRICE("type", "put", "spot", 100, "strike", 95, "maturity", "6M", "rate", 4%, "vol", 20%)
 * @customfunction SGPRICE
 * @cancelable
 * @requiresAddress
 * @param terms Term sheets, or names each followed by a value. Later terms override earlier ones.
 * @returns The price.
 */
export function sgPrice(terms: unknown[][][], invocation: CustomFunctions.CancelableInvocation): Promise<number> {
  return serve("SGPRICE", [terms, invocation], ([items], signal) => convergedPrice(tradeOfTerms(items), signal));
}

/**
 * Shows how a price settles as the grid is refined: level, points, price, error and milliseconds.
 * Example: =SGCONVERGENCE("type", "put", "spot", 100, "strike", 95, "maturity", "6M", "rate", 4%, "vol", 20%, "exercise", "american", "level", 5)
 * @customfunction SGCONVERGENCE
 * @cancelable
 * @requiresAddress
 * @param terms Term sheets, or names each followed by a value. Later terms override earlier ones.
 * @returns A table with a header row and a row for each level.
 */
export function sgConvergence(
  terms: unknown[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return serve("SGCONVERGENCE", [terms, invocation], async ([items], signal) =>
    convergenceTable(await sharedPool().price(tradeOfTerms(items), { signal })),
  );
}

/**
 * Shows what a note is expected to pay at each observation, then its chance of a loss and its expected life.
 * Example: =SGCASHFLOWS("type", "note", "spot", 50, "vol", 25%, "rate", 4%, "maturity", 1, "coupon", 8%, "knockIn", 60%, "barrierTimes", "maturity")
 * @customfunction SGCASHFLOWS
 * @cancelable
 * @requiresAddress
 * @param terms Term sheets, or names each followed by a value. Later terms override earlier ones.
 * @returns A table with a header row. Its values add up to the price.
 */
export function sgCashflows(
  terms: unknown[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return serve("SGCASHFLOWS", [terms, invocation], async ([items], signal) => {
    const trade = tradeOfTerms(items);
    const result = await sharedPool().cashflows(trade, { signal });
    if (!result.converged) throw new NotAvailable(unconvergedMessage(result));
    return cashflowsTable(result, String(trade.dateSystem) === "1904" ? "1904" : "1900");
  });
}
