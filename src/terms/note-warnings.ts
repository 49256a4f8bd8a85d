// Sentences on a note's terms that are valid and probably not meant.
import { reaches, underlyingValue } from "../products/payoff.js";
import { DAYS_A_YEAR } from "../time/tenor.js";
import { percent, rounded, show } from "../errors.js";
import { underlyingOf } from "./product.js";
import type { CheckedTerms } from "./trade.js";

/** A yearly coupon is high beyond `always`, or beyond `yearly` where the note is worth over `price` of its principal. */
const HIGH_COUPON = { always: 0.28, yearly: 0.15, price: 1.08 };
const LEAST_KNOCK_IN = 0.05;

type Warning = string | undefined;

/** @param price as a share of principal */
function ofCoupon({ contract: { observations, period }, unpaidCoupons = 0 }: CheckedTerms, price: number): Warning {
  const [{ coupon }] = observations;
  // Coupons that differ may each be for all the time since the start.
  if (observations.some((other) => other.coupon !== coupon)) return undefined;
  const found = `coupon: the value is ${show(coupon)}, which is paid for each period`;
  const asPercent = `For ${show(coupon)}% enter ${rounded(coupon / 100)}.`;
  if (period === undefined || period > 0.9) return coupon >= 0.5 && period ? `${found}. ${asPercent}` : undefined;
  const yearly = coupon / period;
  const isDear = yearly > HIGH_COUPON.yearly && price > HIGH_COUPON.price + unpaidCoupons;
  if (yearly < HIGH_COUPON.always && !isDear) return undefined;
  const count = Math.round(1 / period);
  const cure =
    coupon > HIGH_COUPON.always ? asPercent : `For ${percent(coupon)} a year enter ${rounded(coupon / count)}.`;
  return `${found}, and makes ${percent(coupon * count, 3)} a year. ${cure}`;
}

function ofKnockIn(trade: CheckedTerms): Warning {
  const { knockIn = 0, knockedIn, maturity, contract } = trade;
  const found = `knockIn: the value is ${show(knockIn)}`;
  if (knockIn === 0) return `${found}, as a blank cell reads, so the principal is never at risk.`;
  if (knockIn < LEAST_KNOCK_IN || knockIn > Math.max(1, trade.strike)) {
    return `${found}, which is ${percent(knockIn)} of the initial spots. For 60% enter 0.6.`;
  }
  const today = underlyingValue(underlyingOf(trade), trade.spots);
  const [next] = contract.watchTimes ?? [0];
  if (knockedIn === "yes" || !reaches(today, knockIn, -1) || next === maturity) return undefined;
  const past = `${found}, but the underlying is at ${percent(today, 4)}`;
  if (next === 0) return `${past}, so the note is already knocked in.`;
  return knockedIn ? undefined : `${past}. If it was there at a past barrier time, set knockedIn to yes.`;
}

function ofAutocall({ contract: { observations } }: CheckedTerms): Warning {
  const calls = observations.filter(({ autocallBarrier }) => autocallBarrier !== undefined);
  if (calls.length === 0 || calls.some(({ autocallBarrier = 0, couponBarrier }) => autocallBarrier >= couponBarrier)) {
    return undefined;
  }
  return "autocallBarrier: is below couponBarrier, so the note may be called with no coupon. Check which is which.";
}

function ofCallToday(trade: CheckedTerms): Warning {
  const { autocallToday } = trade.contract;
  const today = underlyingValue(underlyingOf(trade), trade.spots);
  if (!autocallToday || !reaches(today, autocallToday)) return undefined;
  const found = `autocallBarrier: is ${show(autocallToday)} at today's observation, and the underlying is at ${percent(today, 4)}`;
  return `${found}. That observation has passed, so the price is that of a note which was not called.`;
}

const WHOLE_PRINCIPAL = {
  unpaidCoupons: "It is the sum of the missed coupons, not their number",
  maturityCoupon: "It is paid on top of the principal",
};

function ofWholePrincipal(trade: CheckedTerms): Warning[] {
  return (["unpaidCoupons", "maturityCoupon"] as const).map((name) => {
    const value = trade[name] ?? 0;
    if (value < 1) return undefined;
    return `${name}: the value is ${show(value)}, which is ${percent(value)} of principal. ${WHOLE_PRINCIPAL[name]}.`;
  });
}

function ofWeights(trade: CheckedTerms): Warning {
  const start = underlyingValue(underlyingOf(trade), trade.contract.performance?.initialSpots ?? []);
  if (Math.abs(start - 1) < 0.02) return undefined;
  return `weights: they put the underlying at ${percent(start, 4)} at the initial spots, and are never rescaled. For a number of notes use position.`;
}

function ofDays(trade: CheckedTerms): Warning {
  const { days = 0, contract } = trade;
  const today = underlyingValue(underlyingOf(trade), trade.spots);
  const passed = contract.observations.filter(({ time }) => time * DAYS_A_YEAR <= days + 1e-6);
  if (!passed.some(({ coupon, couponBarrier }) => coupon > 0 && reaches(today, couponBarrier))) return undefined;
  return `days: the value is ${show(days)}, and the price leaves out the coupons that are earned in that time.`;
}

/** @param price as a share of principal */
export function noteWarnings(trade: CheckedTerms, price: number): Warning[] {
  return [
    ofCoupon(trade, price),
    ofKnockIn(trade),
    ofAutocall(trade),
    ofCallToday(trade),
    ...ofWholePrincipal(trade),
    ofWeights(trade),
    ofDays(trade),
  ];
}
