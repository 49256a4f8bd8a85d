// Which fields the trade form has. The table of terms says which can apply, and the product which are its own.
// The others wait as extras.
import { isRainbow } from "../../src/products/product.js";
import { requireTerm } from "../../src/terms/names.js";
import { SHIFT_TERMS } from "../../src/terms/shift-terms.js";
import { type Term, type TermName, TERMS, unmetCondition } from "../../src/terms/terms.js";
import type { Payoff } from "../../src/terms/trade.js";
import type { TradeDraft } from "./draft.js";
import { PRODUCTS } from "./products.js";

/** Terms whose fields are added and removed together. */
export interface Extra {
  readonly label: string;
  readonly terms: readonly Term[];
}

const extra = (label: string, ...names: TermName[]): Extra => ({ label, terms: names.map(requireTerm) });

const COMMON = [
  extra("Weights", "weights"),
  extra("Position", "position"),
  extra("Cash dividends", "cashDividends", "dividendModel"),
  extra("Quanto", "assetRates", "fxVols", "fxCorrelation"),
  extra("Funding spread", "fundingSpread"),
  extra("Shifts", ...SHIFT_TERMS.map(({ name }) => name)),
  extra("Date format", "dateOrder", "dateSystem"),
  extra("Rank and order", "rank", "order"),
  extra("Time scheme", "timeScheme"),
  extra("Units", "units"),
];

/** A rare term that has no other place is an extra of its own. */
function completed(extras: readonly Extra[]): Extra[] {
  const isPlaced = (term: Term) =>
    !term.isRare || term.replaces || term.name === "valuationDate" || extras.some(({ terms }) => terms.includes(term));
  return [...extras, ...TERMS.filter((term) => !isPlaced(term)).map(({ label, name }) => extra(label, name))];
}

const OF_OPTION = completed([
  extra("Early exercise", "exercise", "exerciseTimes"),
  extra("Barrier", "barrierType", "barrier", "barrierTimes", "rebate", "knockedIn"),
  extra("Averaging", "averageTimes", "pastAverage"),
  extra("Digital", "payout"),
  extra("Compound", "outerType", "outerStrike", "outerMaturity"),
  extra("Initial spots", "initialSpots", "principal"),
  ...COMMON,
]);

const OF_NOTE = completed([
  extra("Autocall", "autocallBarrier"),
  extra("Coupon barrier", "couponBarrier", "memory"),
  extra("Issuer call", "callTimes"),
  extra("Maturity coupon", "maturityCoupon"),
  extra("Payment times", "paymentTimes"),
  extra("Past events", "knockedIn", "unpaidCoupons"),
  ...COMMON,
]);

const EXTRAS = new Map(
  Object.entries(PRODUCTS).map(([product, { isNote, terms: own }]) => [
    product,
    (isNote ? OF_NOTE : OF_OPTION).filter(({ terms }) => !terms.some(({ name }) => name in own)),
  ]),
);

const extrasFor = ({ product }: TradeDraft) => EXTRAS.get(product) ?? [];

/** A surface comes only from cells, and stays as they have it: text would lose what its layout and its % signs say. */
export const isTypable = ({ name }: Term) => name !== "volSurface";

/** The terms that are levels of the underlying, or amounts in proportion to it. */
export const LEVELS: readonly TermName[] = ["strike", "barrier", "outerStrike", "pastAverage"];

/** Whether a term is a share in this trade, as a strike is with initial spots. */
export function isShareIn({ name, unit }: Term, { type, initialSpots }: { type?: unknown; initialSpots?: unknown }) {
  return unit === "share" || (LEVELS.includes(name) && (type === "note" || initialSpots !== undefined));
}

const NOTE_DEFAULTS: Partial<Record<TermName, string>> = {
  payoff: "worst",
  strike: "100%",
  initialSpots: "today's spots",
};

/** What leaving a term out means in a trade of this type. */
export function defaultOf({ name, default: usual }: Term, type: unknown): string | undefined {
  if (type === "note") return NOTE_DEFAULTS[name] ?? usual;
  return name === "initialSpots" ? undefined : usual;
}

export function payoffOf({ texts }: TradeDraft): string {
  return texts.payoff || (defaultOf(requireTerm("payoff"), texts.type) ?? "");
}

export const defaultWeight = (payoff: Payoff, assets: number) => (isRainbow(payoff) ? 1 : 1 / assets);

const isOnOneAsset = ({ texts: { spots = "" } }: TradeDraft) => /^\s*[^\s,;]+[\s,;]*$/.test(spots);

/** Whether a term is in the trade with no field to show it, since the product says it or one asset leaves no choice. */
export function isImplied({ name }: Term, draft: TradeDraft): boolean {
  const { isNote, payoff } = PRODUCTS[draft.product];
  if (name === "type") return isNote === true;
  return name === "payoff" && (payoff !== undefined || (isOnOneAsset(draft) && !draft.texts.payoff));
}

/** Whether a term that the user has not filled in would have nothing to act on. */
function isIdle({ name }: Term, draft: TradeDraft): boolean {
  const { texts, suggested } = draft;
  if (name === "principal") return texts.type !== "note" && !texts.initialSpots && texts.principal === undefined;
  const isOwn = Boolean(texts[name]) && texts[name] !== suggested?.[name];
  return name === "correlation" && texts.model !== "fx" && isOnOneAsset(draft) && !isOwn;
}

/** Whether the model and the other choices leave a place for the term. */
function isPossible(term: Term, draft: TradeDraft): boolean {
  if (term.name === "exercise" && draft.texts.type === "note") return false;
  if (isIdle(term, draft)) return false;
  return !unmetCondition(term, (name) => {
    const other = requireTerm(name);
    return applies(other, draft) ? draft.texts[name] || defaultOf(other, draft.texts.type) : undefined;
  });
}

/** Until the user says otherwise, an extra is open if a sheet has filled it. */
export function isOpen({ label, terms }: Extra, draft: TradeDraft): boolean {
  return draft.toggled?.[label] ?? terms.some(({ name }) => draft.texts[name] !== undefined);
}

export function extraOf(term: Term, draft: TradeDraft): Extra | undefined {
  return extrasFor(draft).find(({ terms }) => terms.includes(term));
}

export function applies(term: Term, draft: TradeDraft): boolean {
  const own = extraOf(term, draft);
  return (!own || isOpen(own, draft)) && isPossible(term, draft);
}

/** The terms that the form gives the trade. Of rivals, it has those that were chosen. */
export function shownTerms(draft: TradeDraft): Term[] {
  const possible = TERMS.filter((term) => applies(term, draft));
  const chosen = possible.filter(({ name }) => draft.chosen.includes(name));
  const hasRival = ({ replaces }: Term) => possible.some(({ name }) => replaces?.includes(name));
  return possible.filter((term) =>
    hasRival(term) ? chosen.includes(term) : !chosen.some(({ replaces }) => replaces?.includes(term.name)),
  );
}

/** The terms that may be chosen in this one's place, as a curve may for a rate. */
export function rivalsOf({ name }: Term, draft: TradeDraft): Term[] {
  const rivals = TERMS.filter((other) => other.replaces?.[0] === name && applies(other, draft));
  return rivals.sort((a, b) => Number(b.shape === "table") - Number(a.shape === "table"));
}

/** The extras of a group that would show a field. */
export function extrasIn(group: Term["group"], draft: TradeDraft): Extra[] {
  const isReplaced = ({ name }: Term) =>
    TERMS.some((other) => draft.chosen.includes(other.name) && other.replaces?.includes(name) && applies(other, draft));
  return extrasFor(draft).filter(({ terms }) => {
    const [first] = terms;
    return first.group === group && !isReplaced(first) && isPossible(first, draft);
  });
}
