// The functions of a smile. What the head of functions.ts says holds here too.
import { calibrationSheet } from "../src/calibration/result.js";
import { serve } from "./edge.js";
import { sharedPool } from "./pool.js";
import { calibrationOfCall, volsOfCall } from "./smile-calls.js";

/**
 * The implied volatilities of a fitted surface, or of any model of one asset.
 * Example: =SGVOL({90,100,110}, "6M", "spot", 100, "rate", 4%, "model", "heston", "v0", 0.04, "kappa", 2, "theta", 0.05, "xi", 0.5, "rho", -0.7)
 * @customfunction SGVOL
 * @cancelable
 * @requiresAddress
 * @param strikes Prices or percentages of spot, in a row or a column.
 * @param expiries Years, tenors or dates, in a column or a row.
 * @param terms The market, with its volSurface or its model: term sheets, or names each followed by a value.
 * @returns A matrix without labels, laid out as the strikes and the expiries are.
 */
export function sgVol(
  strikes: unknown[][],
  expiries: unknown[][],
  terms: unknown[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return serve("SGVOL", [strikes, expiries, terms, invocation], (args, signal) =>
    volsOfCall(args, { pool: sharedPool(), signal }),
  );
}

/**
 * Fits a model to a volatility surface, by least squares in volatility.
 * Example: =SGCALIBRATE("heston", "spot", 100, "rate", 4%, "volSurface", {"expiry",90,100,110;0.5,0.24,0.2,0.18;1,0.23,0.21,0.19})
 * @customfunction SGCALIBRATE
 * @cancelable
 * @requiresAddress
 * @param model "heston", "schobelzhu" or "kou".
 * @param terms The market, with its volSurface: term sheets, or names each followed by a value.
 * @returns A term sheet of the model and its market, under a title that gives the misfit. Give it to SGPRICE, alone or after a market.
 */
export function sgCalibrate(
  model: unknown[][],
  terms: unknown[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return serve("SGCALIBRATE", [model, terms, invocation], async (args, signal) =>
    calibrationSheet(await calibrationOfCall(args, { pool: sharedPool(), signal })),
  );
}
