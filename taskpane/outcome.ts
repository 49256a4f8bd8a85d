// What a logged call comes to. The pool's cache makes asking again cheap, so the pane stores no results.
import { tradeOfCall, unconvergedMessage } from "../functions/calls.js";
import type { Call } from "../functions/log.js";
import { sharedPool } from "../functions/pool.js";
import type { PriceResult } from "../src/pricing/result.js";
import type { Trade } from "../src/trade/trade.js";
import { messageOf } from "../src/workers/errors.js";

export interface Outcome {
  /** The function's name. */
  readonly id: string;
  /** Absent if the arguments describe no trade. */
  readonly trade?: Trade;
  /** Absent if the trade was refused. */
  readonly result?: PriceResult;
  /** Why the call gives no price. Present also when `result` has not converged. */
  readonly problem?: string;
}

/** Undefined for a function that prices no trade. */
export async function outcomeOf({ id, args }: Call, signal: AbortSignal): Promise<Outcome | undefined> {
  let trade: Trade | undefined;
  try {
    trade = tradeOfCall(id, args);
    if (!trade) return undefined;
    const result = await sharedPool().price(trade, { signal });
    return { id, trade, result, problem: result.converged ? undefined : unconvergedMessage(result) };
  } catch (failure) {
    signal.throwIfAborted();
    return { id, trade, problem: messageOf(failure) };
  }
}
