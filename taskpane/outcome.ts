// What a logged call comes to. The pool's cache makes asking again cheap, so the pane stores no results.
import { blankWarningsOfCall, leadingTermsOfCall, tradeOfCall } from "../functions/calls.js";
import { historyOfCall } from "../functions/covariance-calls.js";
import type { BookRecord, Call } from "../functions/log.js";
import {
  assetsIn,
  gridOfCall,
  impliedOfCall,
  ladderOfCall,
  measureIn,
  riskOfCall,
  solvedOfCall,
} from "../functions/risk-calls.js";
import { calibrationOfCall, marketOfVols, volsOfCall } from "../functions/smile-calls.js";
import type { Calibration } from "../src/calibration/result.js";
import type { Estimate } from "../src/history/estimate.js";
import type { GreeksResult, PriceResult } from "../src/pricing/result.js";
import { problemOfGreeks, unconvergedMessage } from "../src/risk/outcome.js";
import type { Context } from "../src/risk/concurrency.js";
import type { Trade } from "../src/terms/trade.js";
import { messageOf } from "../src/workers/errors.js";
import { pool } from "./pool.js";
import type { Ladder, WhatIfGrid } from "../src/risk/what-if.js";

export interface Outcome {
  /** The function's name. */
  readonly id: string;
  readonly call: Call;
  /** Absent unless the function prices one trade, and that was not refused. */
  readonly trade?: Trade;
  readonly result?: PriceResult;
  readonly greeks?: GreeksResult;
  readonly assetNames?: readonly string[];
  /** The term that each of the call's arguments before `terms…` gave. Absent if its terms alone are not the trade. */
  readonly leading?: readonly (string | undefined)[];
  /** What SGIMPLY solved for, and the price that it was to match. `trade` then has the value that it found. */
  readonly implied?: { readonly name: string; readonly value: number; readonly target: number };
  readonly ladder?: Ladder;
  readonly grid?: WhatIfGrid;
  readonly estimate?: Estimate;
  readonly calibration?: Calibration;
  /** Whether the volatilities of SGVOL are a surface's, rather than a model's. */
  readonly hasSurface?: boolean;
  readonly book?: BookRecord;
  /** What the call puts in its first cell, where that is not the price. */
  readonly first?: number | string | Error;
  /** Why the call gives no value. Present also when `result` has not converged. */
  readonly problem?: string;
  /** On terms that are valid and probably not meant. */
  readonly warnings?: readonly string[];
}

type Findings = Omit<Outcome, "id" | "call">;
type Explain = (call: Call, context: Context) => Promise<Findings>;

/** Of the trade's own assets, if it picks them from a market. */
function assetNamesOf(args: Call["args"]): readonly string[] | undefined {
  return assetsIn(args.at(-1)).list;
}

const price: Explain = async ({ id, args }, { signal }) => {
  const trade = tradeOfCall(id, args) as Trade;
  const result = await pool.price(trade, { signal });
  const warnings = [...blankWarningsOfCall(id, args, trade), ...result.warnings];
  const problem = result.converged ? undefined : unconvergedMessage(result);
  return { trade, result, assetNames: assetNamesOf(args), leading: leadingTermsOfCall(id, args), warnings, problem };
};

const greeks: Explain = async ({ id, args }, { signal }) => {
  const trade = tradeOfCall(id, args) as Trade;
  const result = await pool.greeks(trade, { signal });
  const assetNames = assetNamesOf(args);
  const warnings = [...blankWarningsOfCall(id, args, trade), ...result.warnings];
  return { trade, result, greeks: result, assetNames, leading: [], warnings, problem: problemOfGreeks(trade, result) };
};

const measure: Explain = async (call, context) => {
  const [[first]] = await riskOfCall(call.args, context);
  const isGreek = !["price", "error"].includes(measureIn(call.args[0], call.args[1]).name);
  return { ...(await (isGreek ? greeks : price)(call, context)), first };
};

const implied: Explain = async ({ args }, context) => {
  const value = await impliedOfCall(args, context);
  const { name, target, trade } = solvedOfCall(args, value);
  const result = trade && (await pool.price(trade, { signal: context.signal }));
  const found = { implied: { name, value, target }, first: value, assetNames: assetNamesOf(args) };
  return { ...found, trade, result, warnings: result?.warnings };
};

const termOf = (warning: string) => warning.split(":")[0];

/** A what-if goes to extremes on purpose, so it has a warning only on a term that all its trades have one on. */
function withCommonWarnings(explain: Explain): Explain {
  return async (call, { signal }) => {
    let common: readonly string[] | undefined;
    function note<Result extends PriceResult>(result: Result): Result {
      const terms = result.warnings.map(termOf);
      common = (common ?? result.warnings).filter((warning) => terms.includes(termOf(warning)));
      return result;
    }
    const noting: Context["pool"] = {
      run: (task, options) => pool.run(task, options),
      price: (...args) => pool.price(...args).then(note),
      greeks: (...args) => pool.greeks(...args).then(note),
    };
    return { ...(await explain(call, { pool: noting, signal })), warnings: common };
  };
}

const POLL_MS = 100;

/** A book is not priced again: its call keeps what it found. */
const book: Explain = async (call, { signal }) => {
  while (!call.book && call.problem === undefined) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    signal?.throwIfAborted();
  }
  return { book: call.book, warnings: call.book?.warnings, problem: call.problem };
};

const SHOWN: Readonly<Record<string, Explain>> = {
  SGPUT: price,
  SGCALL: price,
  SGPRICE: price,
  SGCONVERGENCE: price,
  SGCASHFLOWS: price,
  SGGREEKS: greeks,
  SGRISK: measure,
  SGIMPLY: implied,
  SGBOOK: book,
  SGPORTFOLIO: book,
  SGSTRESS: book,
  SGVOL: async ({ args }, context) => ({
    first: (await volsOfCall(args, context))[0][0],
    hasSurface: marketOfVols(args[2]).volSurface !== undefined,
  }),
  async SGCALIBRATE({ args }, context) {
    const calibration = await calibrationOfCall(args, context);
    return { calibration, warnings: calibration.warnings };
  },
  async SGHISTCOV({ args }, { signal }) {
    const estimate = await pool.run({ kind: "history", input: historyOfCall(args) }, { signal });
    return { estimate, first: estimate.covariance[0][0] };
  },
  SGLADDER: withCommonWarnings(async ({ args }, context) => ({
    ladder: await ladderOfCall(args, context),
    assetNames: assetNamesOf(args),
  })),
  SGGRID: withCommonWarnings(async ({ args }, context) => {
    const grid = await gridOfCall(args, context);
    return { grid, first: grid.cells[0][0], assetNames: assetNamesOf(args) };
  }),
};

export function isShown(id: string): boolean {
  return id in SHOWN;
}

export function isBook(id: string): boolean {
  return SHOWN[id] === book;
}

/** Undefined for a call of which there is nothing to show. */
export async function outcomeOf(call: Call, signal: AbortSignal): Promise<Outcome | undefined> {
  if (!isShown(call.id)) return call.problem === undefined ? undefined : { id: call.id, call, problem: call.problem };
  try {
    return { id: call.id, call, ...(await SHOWN[call.id](call, { pool, signal })) };
  } catch (failure) {
    signal.throwIfAborted();
    return { id: call.id, call, problem: messageOf(failure) };
  }
}
