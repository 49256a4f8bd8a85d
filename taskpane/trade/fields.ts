// Which fields the trade form has. The table of terms says which can apply; those that few trades have wait as extras.
import { requireTerm } from "../../src/terms/names.js";
import { SHIFT_TERMS } from "../../src/terms/shift-terms.js";
import { type Term, type TermName, TERMS, unmetCondition } from "../../src/terms/terms.js";
import type { TradeDraft } from "./draft.js";

/** Terms whose fields are added and removed together. */
export interface Extra {
  readonly label: string;
  readonly terms: readonly Term[];
}

const extra = (label: string, ...names: TermName[]): Extra => ({ label, terms: names.map(requireTerm) });

const COMMON = [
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
function completed(extras: readonly Extra[], usual: readonly TermName[]): Extra[] {
  const isPlaced = (term: Term) =>
    !term.isRare || term.replaces || usual.includes(term.name) || extras.some(({ terms }) => terms.includes(term));
  return [...extras, ...TERMS.filter((term) => !isPlaced(term)).map(({ label, name }) => extra(label, name))];
}

const OF_OPTION = completed(
  [
    extra("Barrier", "barrierType", "barrier", "barrierTimes", "rebate", "knockedIn"),
    extra("Asian", "averageTimes", "pastAverage"),
    extra("Digital", "payout"),
    extra("Compound", "outerType", "outerStrike", "outerMaturity"),
    extra("Initial spots", "initialSpots", "principal"),
    ...COMMON,
  ],
  ["valuationDate"],
);

const OF_NOTE = completed(
  [
    extra("Issuer call", "callTimes"),
    extra("Maturity coupon", "maturityCoupon"),
    extra("Payment times", "paymentTimes"),
    extra("Past events", "knockedIn", "unpaidCoupons"),
    extra("Weights", "weights"),
    ...COMMON,
  ],
  [
    ...(["valuationDate", "initialSpots", "principal", "observationTimes", "coupon", "couponBarrier"] as const),
    ...(["memory", "autocallBarrier", "knockIn", "barrierTimes"] as const),
  ],
);

const extrasFor = ({ texts }: TradeDraft) => (texts.type === "note" ? OF_NOTE : OF_OPTION);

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

/** Whether the model and the other choices leave a place for the term. */
function isPossible(term: Term, draft: TradeDraft): boolean {
  if (term.name === "exercise" && draft.texts.type === "note") return false;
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

/** The terms that the form has a field for. Of rivals, it has those that were chosen. */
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
