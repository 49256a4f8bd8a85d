// Ways to give an independent price an error of its own.
import { notionalOf } from "../support/oracles.js";

/** A method's value at two resolutions, the finer first. */
export const between = (fine, coarse) => ({ price: fine, error: Math.abs(fine - coarse) });

/** An oracle that is good to this share of notional. */
export const toShare = (share, oracle) => (trade) => ({ price: oracle(trade), error: share * notionalOf(trade) });
