// Continuous barriers on independent lognormal assets, by the method of images. Their chances of survival multiply.
import { cdf } from "../../src/math/normal.js";

const STEPS = 400;

function simpson(f, from, to) {
  if (!(to > from)) return 0;
  const h = (to - from) / STEPS;
  let total = f(from) + f(to);
  for (let k = 1; k < STEPS; k++) total += (k % 2 ? 4 : 2) * f(from + k * h);
  return (total * h) / 3;
}

/**
 * The chance that every asset ends above a level, having stayed above a barrier; or below both, if `side` is +1.
 * Levels are shares of the initial spots.
 */
function allBeyond({ spots, initialSpots, vols, rate, dividends }, level, barrier, time, side = -1) {
  return spots.reduce((chance, spot, i) => {
    const [drift, deviation] = [-side * (rate - dividends - vols[i] ** 2 / 2), vols[i] * Math.sqrt(time)];
    const logOf = (share) => -side * Math.log((share * initialSpots[i]) / spot);
    const from = (start) => cdf((start - logOf(level) + drift * time) / deviation);
    const image = barrier ? Math.exp((2 * drift * logOf(barrier)) / vols[i] ** 2) * from(2 * logOf(barrier)) : 0;
    return chance * (from(0) - image);
  }, 1);
}

/** A reverse convertible that pays one sure coupon, at maturity, for a principal of 100. */
export function reverseConvertible(trade) {
  const { maturity, rate, knockIn, coupon, maturityCoupon = 0, strike = 1 } = trade;
  const above = (level, barrier?) => allBeyond(trade, level, barrier, maturity);
  const survives = above(knockIn, knockIn);
  const put = simpson((level) => 1 - above(level), 1e-9, strike);
  const spared = simpson((level) => survives - above(level, knockIn), knockIn, strike);
  return 100 * Math.exp(-rate * maturity) * (1 + coupon + maturityCoupon * survives - (put - spared) / strike);
}

/** A down barrier on a worst-of or an up barrier on a best-of, for a principal of 100. */
export function barrierOnExtreme(trade) {
  const { type, maturity, rate, strike, barrier, barrierType, rebate = 0 } = trade;
  const side = barrierType.startsWith("up") ? 1 : -1;
  const survives = (time) => (time > 0 ? allBeyond(trade, barrier, barrier, time, side) : 1);
  const optionWith = (watched?) => {
    const alive = watched ? survives(maturity) : 1;
    const beyond = (level) =>
      watched && side * (level - watched) > 0 ? alive : allBeyond(trade, level, watched, maturity, side);
    const pays = (x) =>
      Math.exp(x) * ((type === "call") === side < 0 ? beyond(Math.exp(x)) : alive - beyond(Math.exp(x)));
    const [from, to] = type === "call" ? [Math.log(strike), 4] : [-4, Math.log(strike)];
    const cut = Math.min(to, Math.max(from, Math.log(barrier)));
    return 100 * Math.exp(-rate * maturity) * (simpson(pays, from, cut) + simpson(pays, cut, to));
  };
  const atMaturity = Math.exp(-rate * maturity) * survives(maturity);
  if (barrierType.endsWith("in")) return optionWith() - optionWith(barrier) + rebate * atMaturity;
  const waited = simpson(
    (root) => 2 * root * Math.exp(-rate * root ** 2) * survives(root ** 2),
    0,
    Math.sqrt(maturity),
  );
  return optionWith(barrier) + rebate * (1 - atMaturity - rate * waited);
}
