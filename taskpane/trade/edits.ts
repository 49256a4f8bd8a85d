// Edits of the form that reach beyond one field. No strike, barrier or weight is kept once it has lost its meaning.
import { underlyingValue } from "../../src/products/payoff.js";
import { requireTerm } from "../../src/terms/names.js";
import { SHARE, type TermName } from "../../src/terms/terms.js";
import type { Matrix, Payoff } from "../../src/terms/trade.js";
import { exactText } from "../typed.js";
import { readDraft, rememberReading, SAMPLES, textOf, type TradeDraft, withText } from "./draft.js";
import { applies, defaultWeight, LEVELS, payoffOf } from "./fields.js";
import { type ProductName, PRODUCTS } from "./products.js";

/** Where a suggested barrier lies from today's level, and a compound's strike, as shares of the underlying's size. */
const [BARRIER_DISTANCE, OUTER_STRIKE] = [0.2, 0.05];

const isTyped = ({ texts, suggested }: TradeDraft, name: TermName) =>
  Boolean(texts[name]) && texts[name] !== suggested?.[name];

/** With no text, the term leaves the form. */
function withSuggested(draft: TradeDraft, name: TermName, text?: string): TradeDraft {
  const suggestion = { [name]: text || undefined };
  return { ...draft, texts: { ...draft.texts, ...suggestion }, suggested: { ...draft.suggested, ...suggestion } };
}

function isOnShares(draft: TradeDraft): boolean {
  const { type, initialSpots } = draft.texts;
  return type === "note" || (Boolean(initialSpots?.trim()) && applies(requireTerm("initialSpots"), draft));
}

/** The underlying today and its gross size, if the form says enough. Shares are taken at the initial spots. */
function underlyingOf(draft: TradeDraft): { level: number; size: number } | undefined {
  const { values, problems } = readDraft(draft);
  const given = values.spots as number[] | undefined;
  // Assets that are picked by name are only some of those that the spots are of.
  if (!given || values.assets || problems.some(({ term }) => term === "weights")) return undefined;
  const [kind, spots] = [payoffOf(draft) as Payoff, isOnShares(draft) ? given.map(() => 1) : given];
  const weights = (values.weights as number[] | undefined) ?? spots.map(() => defaultWeight(kind, spots.length));
  const level = underlyingValue({ kind, weights }, spots);
  const size = kind === "basket" ? underlyingValue({ kind, weights: weights.map(Math.abs) }, spots) : level;
  return Number.isFinite(level) ? { level, size } : undefined;
}

/** A term's text means the same in two drafts that give the same here. */
function meaningOf(name: TermName, draft: TradeDraft): string {
  const payoff = payoffOf(draft);
  if (name === "weights") return `weights ${draft.product === "spread" ? "spread" : payoff.replace("best", "worst")}`;
  if (!LEVELS.includes(name)) return name;
  return `${name} ${isOnShares(draft)} ${underlyingOf(draft)?.level.toPrecision(9) ?? payoff}`;
}

function suggestionFor(name: TermName, draft: TradeDraft): string | undefined {
  if (!LEVELS.includes(name)) return PRODUCTS[draft.product].terms[name];
  const { type, barrierType, outerType } = draft.texts;
  const underlying = underlyingOf(draft);
  if (!underlying || type === "note") return undefined;
  const { level, size } = underlying;
  const side = barrierType?.startsWith("up") ? 1 : -1;
  const values: Partial<Record<TermName, number | "">> = {
    strike: Math.abs(level) < 1e-12 * size ? 0 : level,
    barrier: barrierType && level + side * BARRIER_DISTANCE * size,
    outerStrike: outerType && OUTER_STRIKE * size,
  } as const;
  const value = values[name];
  return typeof value === "number" ? exactText(Number(value.toPrecision(4)), isOnShares(draft)) : undefined;
}

/**
 * Gives a term what was typed for it when it last had its new meaning, or else a suggestion.
 * @param stays whether the term is still in the form
 */
function renewed(before: TradeDraft, draft: TradeDraft, name: TermName, stays = true): TradeDraft {
  const [was, is] = [meaningOf(name, before), meaningOf(name, draft)];
  const wasTyped = isTyped(before, name);
  if (wasTyped && stays && was === is) return draft;
  const aside = { ...draft.aside, ...(wasTyped && { [was]: before.texts[name] }) };
  const earlier = stays ? aside[is] : undefined;
  const next = earlier
    ? withText(draft, name, earlier)
    : withSuggested(draft, name, stays ? suggestionFor(name, draft) : undefined);
  const replaced = wasTyped && stays && !earlier ? before.texts[name] : undefined;
  return {
    ...next,
    aside: { ...aside, [is]: stays ? undefined : aside[is] },
    replaced: { ...next.replaced, [name]: replaced },
  };
}

/** Weights go first, since the levels depend on them. */
function withUnderlying(before: TradeDraft, draft: TradeDraft, gone: readonly TermName[] = []): TradeDraft {
  return (["weights", ...LEVELS] as const).reduce((next, name) => {
    const stays = name === "weights" || !gone.includes(name);
    return renewed(before, next, name, stays);
  }, draft);
}

/** An Athena pays its coupons when it is called. Where it cannot be, the coupon is out of reach. */
function withAthenaCoupon(draft: TradeDraft): TradeDraft {
  const calls = draft.texts.autocallBarrier ?? "";
  const levels = calls.replace(/(^|[\s,;])0(\.0*)?\s?%?(?=$|[\s,;])/g, `$1${100 * SHARE.max}%`);
  return withSuggested(draft, "couponBarrier", levels);
}

/** The sample market has as many assets as the product, for as long as it is still the sample. */
function withSample(draft: TradeDraft): TradeDraft {
  const { spots, vols = "" } = draft.texts;
  const hasOwnVols = isTyped(draft, "vols");
  const isSample = !isTyped(draft, "spots") && SAMPLES.some((sample) => sample.spots === spots);
  if (!isSample || draft.assetNames.length > 0 || (hasOwnVols && /[\s,;]\d/.test(vols))) return draft;
  const sample = SAMPLES[PRODUCTS[draft.product].assets - 1];
  const next = withSuggested(draft, "spots", sample.spots);
  return hasOwnVols ? next : withSuggested(next, "vols", sample.vols);
}

/** What was typed for the last product's own terms is put aside, and comes back with a product that has them. */
export function withProduct(before: TradeDraft, name: ProductName): TradeDraft {
  const [last, product] = [PRODUCTS[before.product], PRODUCTS[name]];
  const [had, has] = [last, product].map(({ terms }) => Object.keys(terms) as TermName[]);
  const gone = had.filter((term) => !has.includes(term));
  const optionType = last.isNote ? before.aside?.type : before.texts.type;
  const keepsPayoff = !last.payoff && last.isNote === product.isNote;
  const texts = {
    ...before.texts,
    type: product.isNote ? "note" : (optionType ?? "put"),
    payoff: product.payoff ?? (keepsPayoff ? before.texts.payoff : undefined),
  };
  let draft = withSample({ ...before, product: name, texts, aside: { ...before.aside, type: optionType } });
  for (const term of [...gone, ...has].filter((term) => term !== "weights" && !LEVELS.includes(term))) {
    const isTied = (term === "couponBarrier" || term === "memory") && name === "athena";
    const from = before.product === "athena" && term === "couponBarrier" ? withSuggested(before, term) : before;
    draft = renewed(from, draft, term, has.includes(term) && !isTied);
  }
  if (name === "athena") draft = withAthenaCoupon(withSuggested(draft, "memory", "yes"));
  if (name === "barrier" && draft.texts.type === "call" && !isTyped(draft, "barrierType")) {
    draft = withSuggested(draft, "barrierType", "up-out");
  }
  return withUnderlying(before, draft, gone);
}

/** The draft after typing in a field. */
export function withTyped(before: TradeDraft, name: TermName, text: string): TradeDraft {
  const draft = withText(before, name, text);
  if (name === "payoff" || isOnShares(before) !== isOnShares(draft)) return withUnderlying(before, draft);
  if (name === "barrierType" && !isTyped(draft, "barrier")) return renewed(before, draft, "barrier");
  const { couponBarrier } = before.texts;
  const isTied =
    before.product === "athena" && (!isTyped(before, "couponBarrier") || couponBarrier === before.texts[name]);
  return name === "autocallBarrier" && isTied ? withAthenaCoupon(draft) : draft;
}

export function withExtra(before: TradeDraft, label: string, isOpen: boolean): TradeDraft {
  const draft = { ...before, toggled: { ...before.toggled, [label]: isOpen } };
  return isOnShares(before) === isOnShares(draft) ? draft : withUnderlying(before, draft);
}

export interface MarketTerms {
  readonly names: readonly string[];
  readonly vols: readonly number[];
  readonly correlation: Matrix;
  readonly spots?: readonly number[];
}

/** Estimates have more digits than meaning. A correlation keeps them all, since rounding can make it invalid. */
const VOL_DIGITS = 6;

/** The market with its assets in this order, if they are the same assets. */
function inOrder(market: MarketTerms, names: readonly string[]): MarketTerms {
  const places = names.map((name) => market.names.indexOf(name));
  const isSame = names.length === market.names.length && new Set(places).size === names.length && !places.includes(-1);
  if (!isSame) return market;
  const pick = <Entry>(list: readonly Entry[]) => places.map((i) => list[i]);
  const { vols, correlation, spots } = market;
  return { names, vols: pick(vols), correlation: pick(correlation).map(pick), spots: spots && pick(spots) };
}

/** The draft with a market from the Covariance tab. Spots and a strike that were typed or loaded are kept. */
export function withMarket(before: TradeDraft, market: MarketTerms): TradeDraft {
  // The form's other lists, such as its weights, are in the order of its own names.
  const { names, vols, correlation, spots } = inOrder(market, before.assetNames);
  const rounded = vols.map((vol) => Number(vol.toPrecision(VOL_DIGITS)));
  const texts = {
    ...before.texts,
    vols: textOf(requireTerm("vols"), rounded),
    correlation: names.length > 1 ? textOf(requireTerm("correlation"), correlation) : "",
  };
  // Reading a quarter of a million numbers back from that text would hold up the page.
  rememberReading(requireTerm("correlation"), texts.correlation, correlation as number[][]);
  const chosen = before.chosen.filter((name) => !requireTerm(name).replaces?.includes("vols"));
  const product = before.product === "vanilla" && names.length > 1 ? "basket" : before.product;
  // Local volatility takes a surface, and would leave these volatilities out.
  const model = texts.model === "localvol" ? undefined : texts.model;
  const draft: TradeDraft = { ...before, product, texts: { ...texts, model }, chosen, assetNames: names };
  const hasTheirSpots = texts.spots && String(names) === String(before.assetNames);
  if (isTyped(draft, "spots") || (!spots && hasTheirSpots)) return draft;
  const priced = withSuggested(draft, "spots", textOf(requireTerm("spots"), spots ?? names.map(() => 100)));
  const open = LEVELS.filter((name) => !isTyped(priced, name));
  return open.reduce((next, name) => withSuggested(next, name, suggestionFor(name, next)), priced);
}
