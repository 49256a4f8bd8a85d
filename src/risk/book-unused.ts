// A book mixes products, so what its rows share, and what a row leaves at nothing, may be no part of a row's trade.
import { MODEL_TERMS } from "../terms/model-terms.js";
import { findTerm } from "../terms/names.js";
import { isStructured, type Term, type TermName, unmetCondition } from "../terms/terms.js";
import type { Draft } from "./entries.js";

function isUnused(term: Term, trade: Draft): boolean {
  const isNote = trade.type === "note";
  if (term.group !== "contract" || !(isNote || isStructured(term))) return false;
  if (unmetCondition(term, (name) => trade[name])) return true;
  switch (term.name) {
    case "exercise":
      return true;
    case "principal":
      return !isNote && trade.initialSpots === undefined;
    case "pastAverage":
      return trade.averageTimes === undefined;
    case "unpaidCoupons":
      return trade.memory !== "yes";
    default:
      return false;
  }
}

/** A market may hold the parameters of several models. Its yields and quanto terms are never dropped. */
function isOtherModels(term: Term, trade: Draft): boolean {
  const isParameter = term.name === "vols" || (MODEL_TERMS.some((one) => one === term) && term.name !== "foreignRate");
  return isParameter && unmetCondition(term, (name) => trade[name]) !== undefined;
}

/**
 * The trade without the terms that its product does not use. One that the row itself sets stays, to be refused.
 * @param isOwn whether the row has a filled cell for the term
 */
export function withoutUnused(given: Draft, isOwn: (name: TermName) => boolean): Draft {
  const trade = { ...given };
  const terms = Object.keys(trade).flatMap((name) => findTerm(name) ?? []);
  const isIdle = (term: Term) => [trade[term.name]].flat().every((value) => value === 0 || value === term.default);
  // A term may be unused only because another has gone.
  for (const term of [...terms, ...terms]) {
    if (isUnused(term, trade) && (!isOwn(term.name) || isIdle(term))) delete trade[term.name];
    else if (isOwn("model") && isOtherModels(term, trade) && !isOwn(term.name)) delete trade[term.name];
  }
  return trade;
}
