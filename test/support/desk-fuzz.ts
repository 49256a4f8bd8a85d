// Checks on the desks of desk-sheets.ts, each of one seed. They give what came of it, and throw on a fault.
import assert from "node:assert/strict";
import { bookOfCall, portfolioOfCall, readBook, stressOfCall } from "../../functions/book-calls.js";
import { tradeOfTerms } from "../../functions/calls.js";
import { calibrationOfCall, volsOfCall } from "../../functions/smile-calls.js";
import { PricingError } from "../../src/errors.js";
import { meanOver } from "../../src/market/curve.js";
import { discountFactor, forward } from "../../src/market/market.js";
import { costOf } from "../../src/methods/refine.js";
import { answer } from "../../src/pricing/run.js";
import { load, start } from "../../src/pricing/tasks.js";
import { NotAvailable } from "../../src/risk/outcome.js";
import { productOf } from "../../src/terms/product.js";
import { validate } from "../../src/terms/validate.js";
import { BLANKS, withBlanks } from "./cells.js";
import { cornered, damaged, plainTerms, randomDesk, typist } from "./desk-sheets.js";
import { resolved } from "./resolved.js";
import { seeded } from "./trades.js";

const TIMES = [0.05, 0.2, 0.7, 1.5, 3];

/** All that a price depends on, to nine digits. A surface is not fitted. */
function essence(trade) {
  const terms = validate(trade);
  const { spots, carry, vols, correlation, quotes, names } = terms;
  const market = { spots, ...carry, vols, correlation };
  const assets = spots.map((spot, i) => [
    TIMES.map((time) => forward(market, i, time)),
    quotes?.[i].smiles.map(({ time, strikes, vols }) => [time, strikes, vols]) ??
      TIMES.map((time) => meanOver(vols[i], 0, time, 2)),
  ]);
  const all = [productOf(terms), names, spots, correlation, assets, TIMES.map((time) => discountFactor(market, time))];
  return JSON.parse(JSON.stringify(all, (_, x) => (typeof x === "number" ? Number(x.toPrecision(9)) : x)));
}

/** However a trade is typed, in a formula or in a book, it is the same trade, or else is refused. */
export function checkSpelling(seed) {
  const random = seeded(seed);
  const desk = randomDesk(random);
  const blank = random.pick(BLANKS);
  const { market, contract, book } = typist(random, desk);
  const expected = essence(plainTerms(desk));
  const readers = [
    () => tradeOfTerms(withBlanks([...market, ...contract], blank)),
    () => readBook(withBlanks(book, blank), withBlanks(market, blank)).rows[0].read().trade,
  ];
  try {
    for (const read of readers) assert.deepEqual(essence(read()), expected);
    return "same";
  } catch (error) {
    if (error instanceof PricingError) return error.message;
    throw error;
  }
}

/** The most that a trade can be worth in any model, where that is plain to see. */
function ceiling({ product: { underlying, payoff, events, maturity, state }, market }) {
  const times = [
    0,
    ...events.flatMap(({ time, paymentTime = time }) => [time / 2, time, paymentTime]),
    payoff.paymentTime ?? maturity,
  ];
  const most = (of) => times.reduce((largest, time) => Math.max(largest, of(time)), 0);
  const discount = most((time) => discountFactor(market, time));
  const rebate = events.find((event) => event.rebate)?.rebate ?? 0;
  const coupons = events.reduce((sum, { coupon = 0 }) => sum + coupon, state?.unpaidCoupons ?? 0);
  if (payoff.kind === "note") return discount * payoff.principal * (1 + payoff.maturityCoupon + coupons);
  if (payoff.kind === "digital") return discount * Math.max(payoff.payout, rebate);
  if (underlying.kind === "geometric") return Infinity;
  const legs = underlying.weights.map((weight, i) =>
    payoff.direction * weight > 0 ? Math.abs(weight) * most((time) => forward(market, i, Math.min(time, maturity))) : 0,
  );
  return discount * legs.reduce((a, b) => a + b, Math.max(0, -payoff.direction * payoff.strike) + rebate);
}

function checkFinite(value) {
  if (typeof value === "number") assert.ok(Number.isFinite(value), "a number is not finite");
  else if (value instanceof Error) assert.doesNotMatch(value.message, /NaN|undefined|\[object/);
  else if (typeof value === "string") assert.doesNotMatch(value, /NaN|undefined|\[object/);
  else if (typeof value === "object" && value !== null) Object.values(value).forEach(checkFinite);
}

/** A pool in this thread that gives up on a task past this much work, and holds each price to its bounds. */
function frugalPool(budget) {
  async function run(task) {
    await load(task.kind);
    const computation = start(task);
    let [state, spent] = [computation.next(), 0];
    while (!state.done) {
      if ((spent += costOf(state.value)) > budget) throw new NotAvailable("too much work");
      state = computation.next(answer(state.value));
    }
    const { price, error, notional } = state.value;
    if (price === undefined || !task.input.spots) return state.value;
    const [slack, most] = [error + 1e-9 * notional, ceiling(resolved(task.input))];
    assert.ok(price >= -slack && price <= most * (1 + 1e-9) + slack, `${price} ± ${error} is not from 0 to ${most}`);
    return state.value;
  }
  return { run, price: (input) => run({ kind: "price", input }), greeks: (input) => run({ kind: "greeks", input }) };
}

async function checkCall(call, args, budget) {
  try {
    checkFinite(await call(args, { pool: frugalPool(budget) }));
    return "result";
  } catch (error) {
    if (!(error instanceof PricingError || error instanceof NotAvailable)) throw Object.assign(error, { args });
    checkFinite(error);
    if (error instanceof PricingError) assert.match(error.term, /\S/);
    return error.message;
  }
}

/** What a cell would show of a result. A first level has no error yet. */
async function shown(pending) {
  const { steps: _, ...result } = await pending;
  if (result.converged) return result;
  throw new NotAvailable("unconverged");
}

const ROUGH = [[["tolerance"]], [[0.01]]];
const ofTrade =
  (kind) =>
  (args, { pool }) =>
    shown(pool.run({ kind, input: tradeOfTerms(args.at(-1)) }));

/** Each function's arguments before `terms…`, whether those hold the contract, and what runs it. */
export const FUNCTIONS = {
  SGPRICE: () => [[], true, ofTrade("price")],
  SGGREEKS: () => [[], true, ofTrade("greeks")],
  SGCASHFLOWS: () => [[], true, ofTrade("cashflows")],
  SGVOL: () => [[[["90%", "ATM"]], [["6M"], [1]]], true, volsOfCall], // prettier-ignore
  SGCALIBRATE: (_, { pick }) => [[[[pick(["heston", "schobelzhu", "kou"])]]], true, calibrationOfCall],
  SGBOOK: ({ book }) => [[book], false, bookOfCall],
  SGPORTFOLIO: ({ book }) => [[book], false, portfolioOfCall],
  SGSTRESS: ({ book, scenarios }) => [[scenarios, book], false, stressOfCall],
};

/** A call with a slip or two gives finite numbers within their bounds, or a refusal that names a term. */
export async function checkDamage(id, seed, budget) {
  const random = seeded(seed);
  const typed = typist(random, randomDesk(random));
  const [leading, hasContract, call] = FUNCTIONS[id](typed, random);
  const ranges = [...leading, ...typed.market, ...(hasContract ? typed.contract : [])];
  const places = ranges.flatMap((range, k) => new Array(Math.min(8, range.flat().length)).fill(k));
  for (let slips = random.pick([1, 1, 2, 3]); slips > 0; slips--) {
    const k = random.pick(places);
    ranges[k] = damaged(random, ranges[k]);
  }
  const cells = withBlanks(ranges, random.pick(BLANKS));
  const args = [...cells.slice(0, leading.length), [...ROUGH, ...cells.slice(leading.length)]];
  return checkCall(call, args, budget);
}

/** So does a trade at the ends of its ranges. */
export function checkCorner(kind, seed, budget) {
  const random = seeded(seed);
  const terms = { ...cornered(random, randomDesk(random)), tolerance: 0.01 };
  return checkCall((input, { pool }) => shown(pool.run({ kind, input })), terms, budget);
}
