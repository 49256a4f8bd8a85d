// What a surface's strikes are: prices, or shares of the spot or of the forward. A cell formatted as 90% arrives as
// 0.9, so the numbers must often speak for themselves. Where they cannot, they are refused.
import { percent, rounded, show } from "../../errors.js";
import { readNumber } from "../../text/number.js";
import { AT_THE_MONEY, byText, isTime, isWord, refuse, STRIKE_MARK, SURFACE } from "./cells.js";
import { STRIKE } from "./labels.js";
import type { Setting } from "./layout.js";

interface Strike {
  readonly value: number;
  /** Whether it is written as a share, so that 1 is 100%. */
  readonly isShare?: boolean;
  /** Whether it is written with a plus sign. */
  readonly isSigned?: boolean;
  /** Whether it is counted from ATM, and so is no offset to be added again. */
  readonly isFromMoney?: boolean;
}

export interface Strikes {
  /** What they are multiples of. */
  readonly basis: "price" | "spot" | "forward";
  /** Undefined for a column that is passed over. */
  readonly values: readonly (number | undefined)[];
}

const OF_FORWARD =
  /(%|moneyness|share|relative|\/) (of |to |vs )?(the )?(f|fwd|forward|atmf)\b|\b(fwd|forward) (moneyness|%)|moneyness (f|fwd|forward)\b/;
const OF_SPOT =
  /moneyness|\bk \/ s0?\b|strikes? \/ spot|relative|(%|share|fraction) (of |from )?(the )?(spot|atm|strike|underlying)|\b(strikes?|k) (in |as )?%/;
const AS_PRICES = /strike ?(price|level)|exercise price|absolute|fixed strike/;
const UNREAD = [
  [/\b(log|ln)( ?moneyness| strikes?| [kfs]\b)/, "log-moneyness"],
  [/standardi[sz]ed|normali[sz]ed|\bstd|deviations/, "standard deviations"],
  [/\b[sf] \/ k\b|\b(spot|forward|fwd) \/ strike/, "the spot or the forward over the strike"],
] as const;
const CURE = "Give strikes as prices, or as shares of the spot or the forward.";

/** Strikes span the money if it is within this factor of them, and are too far from it beyond that. */
const REACH = { near: 1.25, doubtful: 2, far: 3 };
/** A share is below this, and a percentage above it. */
const MOST_SHARE = 5;

export const isRelative = (words: string) => OF_FORWARD.test(words) || OF_SPOT.test(words);
export const isAtTheMoney = (cell: unknown) => typeof cell === "string" && /^at\D*$/i.test(cell) && !isWord(cell);

/** The words without those that put the strikes in percent, so that any % which is left is the volatilities'. */
export function besideStrikes(words: string): string {
  return words.replace(
    /(moneyness|strikes?|\bk) (in |as )?%|% (of |from )?(the )?(spot|atm|strike|moneyness|fwd|forward)/g,
    "",
  );
}

export function refuseDeltas(): never {
  return refuse(`is quoted by delta, whose conventions differ between markets. ${CURE}`);
}

const strikeInText = byText((text): Strike => {
  const numberIn = (part: string) => readNumber(SURFACE, part, () => "a strike");
  const money = AT_THE_MONEY.exec(text);
  if (money) return { value: 1 + (money[1] ? numberIn(money[1]) : 0), isShare: true, isFromMoney: true };
  return {
    value: numberIn(text.replace(STRIKE_MARK, "")),
    isShare: text.endsWith("%"),
    isSigned: text.startsWith("+"),
  };
});

export function strikeIn(cell: unknown): Strike {
  if (typeof cell === "number" && Number.isFinite(cell)) return { value: cell };
  if (typeof cell === "string" && !isWord(cell) && !isTime(cell)) return strikeInText(cell);
  if (/^\d\d? ?(d|δ|delta)/i.test(String(cell))) refuseDeltas();
  return refuse(`a strike is ${show(cell)}, but must be a price, or a share of the spot such as 90%.`);
}

const least = (values: readonly number[]) => values.reduce((a, b) => Math.min(a, b), Infinity);
const most = (values: readonly number[]) => values.reduce((a, b) => Math.max(a, b), -Infinity);
/** The factor by which a level lies outside the values, or 1 if it is among them. */
const reach = (values: readonly number[], level: number) => Math.max(1, least(values) / level, level / most(values));
const span = (values: readonly number[]) =>
  values.length > 1 ? `${rounded(least(values))} to ${rounded(most(values))}` : rounded(values[0]);

export function covers(values: readonly number[], level: number): boolean {
  return most(values) > 0 && reach(values, level) <= REACH.near;
}

/** Whether values are as people choose percentages: round, and on both sides of 100%. */
export function isLikeShares(values: readonly number[], whole: number): boolean {
  const isRound = (x: number) => Math.abs((200 * x) / whole - Math.round((200 * x) / whole)) < 1e-6;
  const hasWhole = values.some((x) => Math.abs(x / whole - 1) < 1e-9);
  return hasWhole && least(values) < whole && most(values) > whole && values.every(isRound);
}

/** Whether bare numbers, of which no word says that they are relative, are so all the same. */
function areShares(values: readonly number[], words: string, { spot, warn }: Setting): boolean {
  const found = `its strikes, ${span(values)}, may be prices or`;
  const cure = "Put strike price or moneyness in the header.";
  const off = reach(values, spot);
  if (AS_PRICES.test(words) || spot === 1) return false;
  if (isLikeShares(values, 1) && off <= REACH.doubtful) {
    if (off > 1 || !STRIKE.test(words)) refuse(`${found} shares of the spot, ${show(spot)}. ${cure}`);
    warn(`${found} shares of the spot, and are read as prices. ${cure}`);
    return false;
  }
  if (off > REACH.doubtful && reach(values, 1) === 1 && most(values) < MOST_SHARE) {
    if (!values.includes(1))
      warn(
        `its strikes, ${span(values)}, are read as shares of the spot, ${show(spot)}. If so, put moneyness in the header.`,
      );
    return true;
  }
  if (off > 1 && reach(values, 100) === 1 && (off > REACH.doubtful || isLikeShares(values, 100))) {
    // A bare % may be the volatilities', so it counts only where prices make no sense.
    if (off > REACH.near && /(^|\| )%( \||$)/.test(words)) return true;
    if (off > REACH.near) refuse(`${found} percentages of the spot, ${show(spot)}. ${cure}`);
    warn(`${found} percentages of the spot, ${show(spot)}, and are read as prices. ${cure}`);
  }
  return false;
}

function checkPrices(values: readonly number[], { spot, warn }: Setting): void {
  const off = reach(values, spot);
  const found = `its strikes are ${span(values)}, but the spot is ${show(spot)}`;
  const inCents = [100, 0.01].some((factor) => reach(values, factor * spot) === 1);
  const cure = inCents
    ? "Give both in the same units: one may be in pence or cents."
    : "Check that it is this asset's surface.";
  if (off > REACH.far) refuse(`${found}. ${cure}`);
  if (off > REACH.near) warn(`${found}. ${cure}`);
}

/** Offsets from the money, as in −10%, 0, +10%, are made shares. */
function asShares(strikes: readonly Strike[], words: string, { warn }: Setting): number[] {
  const bare = strikes.filter(({ isShare }) => !isShare).map(({ value }) => value);
  const isOffset = strikes.some(({ value, isSigned }) => value <= 0 || isSigned);
  const size = most(bare.map(Math.abs));
  const inPercent = isOffset ? size > 1 : size >= MOST_SHARE;
  if (isOffset && inPercent && besideStrikes(words) === words) {
    refuse(
      `its strikes, ${span(bare)}, may be offsets in points or in percent. Put % of spot in the header, or give prices.`,
    );
  }
  if (isOffset && bare.length > 1 && !/%|offset/.test(words)) {
    warn(
      `its strikes, ${span(bare)}, are read as offsets from the money, so that 0.1 is 110%. If so, put % of spot in the header.`,
    );
  }
  const shares = strikes.map(
    ({ value, isShare, isFromMoney }) =>
      (inPercent && !isShare ? value / 100 : value) + (isOffset && !isFromMoney ? 1 : 0),
  );
  const [low, high] = [least(shares), most(shares)];
  if (low > 0 && low <= 0.25 && high < 1 && Math.abs(low + high - 1) < 1e-9) refuseDeltas();
  if (low <= 0 || reach(shares, 1) > REACH.doubtful || (inPercent && !isOffset && least(bare) < MOST_SHARE / 2)) {
    refuse(`its strikes are ${percent(low)} to ${percent(high)} of the spot, but must lie around 100%, in one unit.`);
  }
  return shares;
}

/** Among prices, ATM is the spot where it stands in its place. Elsewhere it is a summary of the other columns. */
function atSpot(strikes: readonly Strike[], k: number, spot: number): number | undefined {
  const [before, after] = [strikes[k - 1], strikes[k + 1]].map((strike) => (strike?.value ?? NaN) - spot);
  return before * after < 0 ? spot : undefined;
}

/** @param cells distinct, in the user's order */
export function readStrikes(cells: readonly unknown[], words: string, setting: Setting): Strikes {
  if (/delta|δ/.test(words.replace(/sticky delta/g, ""))) refuseDeltas();
  for (const [pattern, what] of UNREAD)
    if (pattern.test(words)) refuse(`is quoted by ${what}, which is not read. ${CURE}`);
  const strikes = cells.map(strikeIn);
  const stated = strikes.filter((_, k) => !isAtTheMoney(cells[k]));
  const values = stated.map(({ value }) => value);
  const isWritten =
    stated.length === 0 || stated.some(({ value, isShare, isSigned }) => isShare || isSigned || value < 0);
  if (isWritten || isRelative(words) || areShares(values, words, setting)) {
    if (stated.some(({ isShare }) => isShare) && stated.some(({ value, isShare }) => !isShare && value >= MOST_SHARE)) {
      refuse("some of its strikes have a % and some are prices or bare percentages. Write them all in one way.");
    }
    const shares = asShares(strikes, words, setting);
    const hasMoney = shares.some((share, k) => share === 1 && !isAtTheMoney(cells[k]));
    const isOfForward = OF_FORWARD.test(words) || (!hasMoney && cells.some((cell) => /^atm ?f/i.test(String(cell))));
    return {
      basis: isOfForward ? "forward" : "spot",
      values: shares.map((share, k) => (hasMoney && isAtTheMoney(cells[k]) ? undefined : share)),
    };
  }
  if (least(values) <= 0) refuse("a strike is 0, but must be above 0.");
  if (most(values) < 1 && least(values) + most(values) === 1 && values.includes(0.25) && !STRIKE.test(words))
    refuseDeltas();
  if (
    /^(5,)?10,(15,)?25,(35,)?50,(65,)?75,(85,)?90(,95)?$/.test([...values].sort((a, b) => a - b).join()) &&
    !STRIKE.test(words)
  )
    refuseDeltas();
  checkPrices(values, setting);
  return {
    basis: "price",
    values: strikes.map(({ value }, k) => (isAtTheMoney(cells[k]) ? atSpot(strikes, k, setting.spot) : value)),
  };
}
