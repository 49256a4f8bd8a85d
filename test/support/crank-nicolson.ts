// Any contract on one asset, by Crank and Nicolson's scheme on one fine mesh. It reads the resolved product and the market's
// questions, and shares nothing with the ADI grids: volatility is sampled at the nodes, a jump is averaged under each node's hat,
// each count of missed coupons has its own values, and early exercise is solved by policy iteration.
import { meanOver } from "../../src/market/curve.js";
import { breakTimes, discountFactor, logGrowth, riskySpot } from "../../src/market/market.js";
import { volAt } from "../../src/market/surface/slice.js";
import { localVolatility } from "../../src/market/surface/surface.js";
import { resolved } from "./resolved.js";

const [WIDTH, LOWEST, HIGHEST] = [0.15, -10, 4];

/** Log prices over today's, with 0 and the anchor among them. */
function meshOf(cellsToOne, anchor) {
  const far = Math.abs(Math.asinh(anchor / WIDTH));
  const step = anchor ? far / ((cellsToOne * Math.ceil(far * 50)) / 50) : 1 / cellsToOne;
  const [below, above] = [-LOWEST, HIGHEST].map((end) => Math.ceil(Math.asinh(end / WIDTH) / step));
  return {
    x: Float64Array.from({ length: below + above + 1 }, (_, j) => WIDTH * Math.sinh((j - below) * step)),
    below,
  };
}

function solve({ product, market }, fineness) {
  const { payoff, underlying, events, maturity } = product;
  const [[spot], [weight]] = [market.spots, underlying.weights];
  const isNote = payoff.kind === "note";
  const barrier = events.find(({ kind }) => kind.startsWith("knock"));
  const logOf = (level) => Math.log(level / weight / spot);
  const edge = barrier && (isNote ? logOf(barrier.level) : Math.log(barrier.level / spot));
  const { x, below } = meshOf(50 * fineness, barrier?.isContinuous ? edge : 0);
  const [n, prices] = [x.length, x.map((log) => spot * Math.exp(log))];
  const above = (log) =>
    x.map((own, j) => {
      const [low = own, high = own] = [x[j - 1], x[j + 1]];
      if (log <= low || log >= high) return Number(own > log);
      return log < own
        ? 1 - (log - low) ** 2 / ((own - low) * (high - low))
        : (high - log) ** 2 / ((high - own) * (high - low));
    });
  const blend = (share, one, other) => other.map((value, j) => value + share[j] * (one[j] - value));
  const constant = (value) => new Float64Array(n).fill(value);
  const values = prices.map((price) => underlying.kind === "geometric" ? (underlying.scale ?? 1) * price ** weight : weight * price); // prettier-ignore
  const gain = values.map((value) => Math.max(0, payoff.direction * (value - payoff.strike)));
  const worth = (time, paid) => (payoff.principal * discountFactor(market, paid)) / discountFactor(market, time);
  const isAmerican = events.some(({ kind, isContinuous }) => kind === "exercise" && isContinuous);
  const isOut = barrier?.kind === "knockOut";
  const coupons = events.filter(({ kind }) => kind === "observation").map(({ coupon }) => coupon);
  const unpaid = product.state?.unpaidCoupons;

  // By the count of coupons missed: the values once the barrier has been met, and before.
  let [met, unmet] = [[gain], [gain]];
  if (isNote) {
    const par = worth(maturity, payoff.paymentTime);
    const counts = unpaid === undefined ? [0] : [0, ...coupons];
    met = counts.map(() => gain.map((loss) => par * (1 - loss / payoff.strike)));
    unmet = product.state.isKnockedIn ? met : counts.map(() => constant(par * (1 + payoff.maturityCoupon)));
  } else if (payoff.kind === "digital") {
    met = unmet = [
      above(logOf(payoff.strike)).map((share) => payoff.payout * (payoff.direction > 0 ? share : 1 - share)),
    ];
  }
  if (barrier && !isNote) {
    if (isOut) met = [constant(barrier.rebate ?? 0)];
    else unmet = [constant(barrier.rebate ?? 0)];
  }

  let passed = coupons.length;
  function act(event, fields) {
    const { kind, time, paymentTime } = event;
    if (kind === "issuerCall") return fields.map((u) => u.map((value) => Math.min(value, worth(time, paymentTime))));
    if (kind === "compound")
      return fields.map((u) => u.map((value) => Math.max(0, event.direction * (value - event.strike))));
    if (kind === "exercise" && time < maturity) return fields.map((u) => u.map((value, j) => Math.max(value, gain[j])));
    if (kind !== "observation") return fields;
    const [par, due, call] = [worth(time, paymentTime), event.couponBarrier, event.autocallBarrier ?? Infinity];
    const [paid, called, both] = [due, call, Math.max(due, call)].map((level) => above(logOf(level)));
    return fields.slice(0, passed + 1).map((_, missed) => {
      const past = coupons.slice(passed - missed, passed + 1).reduce((total, coupon) => total + coupon);
      const cash = par * (past + (missed === passed ? (unpaid ?? 0) : 0));
      return (fields[missed + 1] ?? fields[0]).map((value, j) => {
        const goesOn = paid[j] - both[j];
        return paid[j] * cash + called[j] * par + goesOn * fields[0][j] + (1 - called[j] - goesOn) * value;
      });
    });
  }

  function fallen(u, kept) {
    let k = 0;
    return prices.map((price) => {
      while (k < n - 2 && prices[k + 1] < kept * price) k++;
      return u[k] + ((u[k + 1] - u[k]) * (kept * price - prices[k])) / (prices[k + 1] - prices[k]);
    });
  }

  const [down, up, right, ahead, behind, isTaken] = [0, 1, 2, 3, 4, 5].map(() => constant(0));
  const isPast = x.map((log) => Number(!!barrier?.isContinuous && barrier.side * (log - edge) > -1e-10));
  function setWeights(time, growth) {
    const local = market.surfaces && localVolatility(market, 0, time);
    const shift = local && Math.log(spot / local.forward);
    const flat = meanOver(market.vols[0], time, time, 2);
    for (let j = 1; j < n - 1; j++) {
      const vol = local ? volAt(local.slice, x[j] + shift) : flat;
      const [a, b] = [1 - prices[j - 1] / prices[j], prices[j + 1] / prices[j] - 1];
      const drift = growth - (market.quanto?.[0] ?? 0) * vol;
      down[j] = (vol * vol - drift * b) / (a * (a + b));
      up[j] = (vol * vol + drift * a) / (b * (a + b));
    }
    up[0] = growth / (prices[1] / prices[0] - 1);
    down[n - 1] = growth / (prices[n - 2] / prices[n - 1] - 1);
  }

  function step(u, k, theta, rate, held) {
    for (let j = 0; j < n; j++) {
      const flow = (j > 0 ? down[j] * (u[j - 1] - u[j]) : 0) + (j < n - 1 ? up[j] * (u[j + 1] - u[j]) : 0);
      right[j] = u[j] + (1 - theta) * k * (flow - rate * u[j]);
    }
    const alpha = theta * k;
    for (let isSettled = false, pass = 0; !isSettled && pass < 50; pass++) {
      for (let j = 0, link = 0, known = 0; j < n; j++) {
        const isHeld = held && isPast[j];
        const pivot = 1 + alpha * (down[j] * (1 - link) + up[j] + rate);
        if (isHeld || isTaken[j]) known = isHeld ? Math.max(held[j], isAmerican ? gain[j] : -Infinity) : gain[j];
        else known = (right[j] + alpha * down[j] * known) / pivot;
        ahead[j] = link = isHeld || isTaken[j] ? 0 : (alpha * up[j]) / pivot;
        behind[j] = known;
      }
      for (let j = n - 1, next = 0; j >= 0; j--) u[j] = next = behind[j] + ahead[j] * next;
      isSettled = true;
      for (let j = 1; isAmerican && j < n - 1; j++) {
        const force = u[j] - right[j] - alpha * (down[j] * (u[j - 1] - u[j]) + up[j] * (u[j + 1] - u[j]) - rate * u[j]);
        const takes = Number(isTaken[j] ? force > 0 : gain[j] > 0 && u[j] < gain[j] - 1e-12);
        if (takes !== isTaken[j]) isSettled = false;
        isTaken[j] = takes;
      }
    }
  }

  const times = [...new Set([...breakTimes(market, maturity), ...events.map(({ time }) => time)])].sort(
    (a, b) => a - b,
  );
  for (let place = times.length - 1; place > 0; place--) {
    const [from, to] = [times[place - 1], times[place]];
    for (const event of events.filter(({ time }) => time === to).reverse()) {
      if (event.kind === "observation") passed--;
      [met, unmet] = [isOut ? met : act(event, met), act(event, unmet)];
      if (!event.kind.startsWith("knock")) continue;
      const share = event.isContinuous ? isPast : above(edge).map((own) => (event.side > 0 ? own : 1 - own));
      unmet = unmet.map((u, missed) => blend(share, met[missed], u));
    }
    const kept = riskySpot(market, 0, to) / riskySpot(market, 0, to, true);
    [met, unmet] = [met, unmet].map((fields) => fields.map((u) => (kept < 1 ? fallen(u, kept) : u.slice())));
    if (barrier?.isContinuous && kept < 1) {
      if (isAmerican) throw new Error("An American with a barrier and dividends is not covered.");
      unmet = unmet.map((u, missed) => blend(isPast, met[missed], u));
    }
    if (isAmerican) unmet = unmet.map((u) => u.map((value, j) => (isPast[j] ? value : Math.max(value, gain[j]))));
    const rate = Math.log(discountFactor(market, from) / discountFactor(market, to)) / (to - from);
    const growth = (logGrowth(market, 0, to) - logGrowth(market, 0, from)) / (to - from);
    const steps = fineness * Math.ceil(3 + 30 * Math.sqrt((to - from) / maturity));
    const timeAt = (m) => to - (to - from) * Math.sin((Math.PI * m) / (2 * steps)) ** 2;
    for (let m = 0; m < steps; m++) {
      const [k, theta] = [timeAt(m) - timeAt(m + 1), m < 3 || m >= steps - 2 ? 1 : 0.5];
      setWeights(timeAt(m) - k / 2, growth);
      if (barrier && !isOut) for (const u of met) step(u, k, theta, rate);
      unmet.forEach((u, missed) => step(u, k, theta, rate, barrier && met[missed]));
    }
  }
  return unmet[0][below];
}

/** For flat or local volatility, with no cash dividends but proportional ones. */
export function crankNicolson(terms, fineness = 2) {
  const trade = resolved(terms);
  const [coarse, fine] = [solve(trade, fineness), solve(trade, 2 * fineness)];
  const size = trade.product.notional ?? trade.market.spots[0];
  // Levels fall anywhere between the nodes, so the two may agree by luck.
  return { price: fine + (fine - coarse) / 3, error: Math.abs(fine - coarse) / 3 + (4e-6 * size) / fineness ** 2 };
}
