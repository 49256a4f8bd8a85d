// Later terms override earlier ones. This settles which mentions count, and reads those into a trade.
import { PricingError } from "../trade/errors.js";
import { requireTerm } from "../trade/names.js";
import type { Term, TermName } from "../trade/terms.js";
import type { Matrix, Trade } from "../trade/trade.js";
import type { Entry } from "./entry.js";
import { readValue, type Value } from "./value.js";

/** A term that still counts. Its entry is another term's where it is the half that was left of a covariance. */
type Standing = Map<Term, Entry>;

const [SPOTS, VOLS, CORRELATION, COVARIANCE] = ["spots", "vols", "correlation", "covariance"].map(requireTerm);

function areRivals(a: Term, b: Term): boolean {
  return Boolean(a.replaces?.includes(b.name) || b.replaces?.includes(a.name));
}

function override(entries: readonly Entry[]): Standing {
  const standing: Standing = new Map();
  for (const entry of entries) {
    const rivals = [...standing.keys()].filter((term) => areRivals(entry.term, term));
    for (const rival of rivals) {
      const earlier = standing.get(rival);
      standing.delete(rival);
      if (rival === COVARIANCE && earlier) standing.set(VOLS, earlier).set(CORRELATION, earlier);
    }
    standing.set(entry.term, entry);
  }
  return standing;
}

/**
 * Whether a term belonged to a choice that a later one overrode, as exercise times do when a what-if makes a Bermudan
 * European. A term that never belonged stays, and validation refuses it.
 */
function isOutdated(term: Term, entry: Entry, entries: readonly Entry[]): boolean {
  const conditions = [term.onlyWith, term.models && { term: "model", values: term.models }];
  return conditions.some((condition) => {
    if (!condition) return false;
    const values: readonly Value[] = condition.values;
    const choices = entries.filter((other) => other.term.name === condition.term);
    const last = choices.pop();
    if (!last || entries.indexOf(last) < entries.indexOf(entry) || values.includes(readValue(last, 0))) return false;
    return choices.some((choice) => values.includes(readValue(choice, 0)));
  });
}

function halfOfCovariance(half: Term, covariance: Matrix): Value {
  const vols = covariance.map((row, i) => Math.sqrt(row[i]));
  if (half === VOLS) return vols;
  return covariance.map((row, i) => row.map((entry, j) => (i === j ? 1 : entry / (vols[i] * vols[j]))));
}

/** The trade that these terms describe. Whether it is complete and in range is for validation to say. */
export function mergeTerms(entries: readonly Entry[]): Trade {
  const standing = override(entries);
  const spots = standing.get(SPOTS);
  if (!spots) throw new PricingError("spots", `is required, but missing. ${SPOTS.help}`);
  const assets = (readValue(spots, 0) as number[]).length;
  const trade: Partial<Record<TermName, Value>> = {};
  for (const [term, entry] of standing) {
    if (isOutdated(term, entry, entries)) continue;
    const value = readValue(entry, assets);
    trade[term.name] = entry.term === term ? value : halfOfCovariance(term, value as Matrix);
  }
  return trade as unknown as Trade;
}
