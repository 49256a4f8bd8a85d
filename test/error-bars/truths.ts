// Ways to give an independent price an error of its own.
import { notionalOf } from "../support/oracles.js";

/** A method's value at two resolutions, the finer first. */
export const between = (fine, coarse) => ({ price: fine, error: Math.abs(fine - coarse) });

/**
 * A trapezoidal rule with spacing h. Where a kink crosses its axes it converges slowly and erratically, and the gap between
 * two near spacings is less than its error. Such a trade gets a third, finer one.
 */
export const withSpacing = (rule, h) => (trade) => {
  const { price, error } = between(rule(trade, h), rule(trade, 1.2 * h));
  if (error <= 1e-11 * (trade.payout ?? notionalOf(trade))) return { price, error };
  const finer = between(rule(trade, 0.85 * h), price);
  return { price: finer.price, error: 3 * Math.max(error, finer.error) };
};

/** An oracle that is good to this share of notional. */
export const toShare = (share, oracle) => (trade) => ({ price: oracle(trade), error: share * notionalOf(trade) });
