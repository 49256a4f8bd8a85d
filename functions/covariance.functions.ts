// The covariance functions. What the head of functions.ts says holds here too.
import { historyOfCall, marketOfCall, matrixOfCall } from "./covariance-calls.js";
import { checkResultSize, serve } from "./edge.js";
import { sharedPool } from "./pool.js";
import { componentsTable, covarianceTable, historyTable } from "./tables.js";

const estimateOf = (args: readonly unknown[], signal: AbortSignal) =>
  sharedPool().run({ kind: "history", input: historyOfCall(args) }, { signal });

/**
 * The covariance matrix of volatilities and their correlation.
 * Example: =SGCOV({0.2,0.3}, 0.5)
 * @customfunction SGCOV
 * @cancelable
 * @requiresAddress
 * @param vols Annual volatilities, in a row or a column, or one number for all.
 * @param correlation A correlation matrix, or one number for every pair.
 * @returns The annual covariance.
 */
export function sgCov(
  vols: unknown[][],
  correlation: unknown[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return serve("SGCOV", [vols, correlation, invocation], async (args, signal) => {
    const input = marketOfCall(args);
    const assets = Math.max(
      ...[input.vols, input.correlation].map((given) => (Array.isArray(given) ? given.length : 1)),
    );
    checkResultSize("vols", assets, assets);
    return covarianceTable(await sharedPool().run({ kind: "covariance", input }, { signal }));
  });
}

/**
 * The annual covariance of the log returns of a price history.
 * Example: =SGHISTCOV(Prices!A1:C253, 252, 0.94)
 * @customfunction SGHISTCOV
 * @cancelable
 * @requiresAddress
 * @param prices A column for each asset, or a vendor's download as it came.
 * @param [periodsPerYear] The rows in a year. If left out, what the dates show, or 252.
 * @param [decay] For exponential weights, such as 0.94. If left out, the sample covariance.
 * @param [options] More ranges to join by date; or "columns", "returns", "splits" or "realMoves", each with its value.
 * @returns The annual covariance.
 */
export function sgHistCov(
  prices: unknown[][],
  periodsPerYear: unknown[][],
  decay: unknown[][],
  options: unknown[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return serve("SGHISTCOV", [prices, periodsPerYear, decay, options, invocation], async (args, signal) =>
    covarianceTable((await estimateOf(args, signal)).covariance),
  );
}

/**
 * What SGHISTCOV takes from a history: each asset's column, latest price and volatility, and all that it leaves out.
 * Example: =SGHISTINFO(Prices!A1:C253)
 * @customfunction SGHISTINFO
 * @cancelable
 * @requiresAddress
 * @param prices A column for each asset, or a vendor's download as it came.
 * @param [periodsPerYear] The rows in a year. If left out, what the dates show, or 252.
 * @param [decay] For exponential weights, such as 0.94. If left out, the sample covariance.
 * @param [options] More ranges to join by date; or "columns", "returns", "splits" or "realMoves", each with its value.
 * @returns A table with a header row and a row for each asset, then a row for each remark.
 */
export function sgHistInfo(
  prices: unknown[][],
  periodsPerYear: unknown[][],
  decay: unknown[][],
  options: unknown[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return serve("SGHISTINFO", [prices, periodsPerYear, decay, options, invocation], async (args, signal) =>
    historyTable(await estimateOf(args, signal)),
  );
}

/**
 * The valid correlation matrix nearest to one that is not positive semidefinite.
 * Example: =SGNEARESTCORR({1,0.9,0.2;0.9,1,0.9;0.2,0.9,1})
 * @customfunction SGNEARESTCORR
 * @cancelable
 * @requiresAddress
 * @param matrix A correlation matrix, or a covariance whose correlation is to be repaired.
 * @returns A correlation matrix.
 */
export function sgNearestCorr(
  matrix: unknown[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return serve("SGNEARESTCORR", [matrix, invocation], async ([range], signal) => {
    const input = matrixOfCall("matrix", range).matrix;
    checkResultSize("matrix", input.length, input.length);
    return (await sharedPool().run({ kind: "repairCorrelation", input }, { signal })).correlation;
  });
}

/**
 * The principal components of a covariance: each one's variance, share, cumulative share and loadings.
 * Example: =SGPCA({0.04,0.03;0.03,0.09})
 * @customfunction SGPCA
 * @cancelable
 * @requiresAddress
 * @param covariance A covariance or correlation matrix. Its labels name the assets.
 * @returns A table with a header row and a row for each component, largest first.
 */
export function sgPca(covariance: unknown[][], invocation: CustomFunctions.CancelableInvocation): Promise<unknown[][]> {
  return serve("SGPCA", [covariance, invocation], async ([range], signal) => {
    const { matrix, names } = matrixOfCall("covariance", range);
    // A header above the loadings, and four columns before them.
    checkResultSize("covariance", matrix.length + 1, matrix.length + 4);
    return componentsTable(await sharedPool().run({ kind: "principalComponents", input: matrix }, { signal }), names);
  });
}
