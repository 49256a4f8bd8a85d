// Later terms override earlier ones. This settles which mentions count, and reads those into a trade.
import { PricingError } from "../errors.js";
import { foldName, requireTerm } from "../terms/names.js";
import { type Condition, type Term, type TermName, TERMS } from "../terms/terms.js";
import type { Matrix, Trade } from "../terms/trade.js";
import { type Entry, lastOf, type Value } from "./entry.js";
import { checkFittedTo } from "./fit.js";
import { isFilled } from "../text/grid.js";
import { readMatrix } from "./matrix.js";
import { isMatrix } from "./list.js";
import { isLabel } from "../text/number.js";
import { picked } from "./pick.js";
import { mergeSurfaces, VOL_SURFACE, withoutOutdated } from "./surface.js";
import { readValue } from "./value.js";

/** A term that still counts. Its entry is another term's where it is the half that was left of a covariance. */
type Standing = Map<Term, Entry>;

const [SPOTS, VOLS, CORRELATION, COVARIANCE] = ["spots", "vols", "correlation", "covariance"].map(requireTerm);
const [MODEL, FOREIGN_RATE] = ["model", "foreignRate"].map(requireTerm);
/** These are facts of the deal that set its forward or its discounting. A model that cannot take one must say so. */
const OUTLASTS_MODEL: readonly TermName[] = ["foreignRate", "fxVols", "fxCorrelation", "assetRates", "fundingSpread"];

/** Whether two terms say one thing in two ways. */
export function areRivals(a: Term, b: Term): boolean {
  return Boolean(a.replaces?.includes(b.name) || b.replaces?.includes(a.name));
}

const RIVALS = new Map(TERMS.map((term) => [term, TERMS.filter((other) => areRivals(term, other))]));

function holdsNumber({ cells }: Entry): boolean {
  return cells.some((row) => row.some((cell) => isFilled(cell) && (!isLabel(cell) || /\d/.test(cell))));
}

function override(entries: readonly Entry[]): Standing {
  const standing: Standing = new Map();
  for (const entry of entries) {
    const rivals = RIVALS.get(entry.term) ?? [];
    // A table that is not filled in replaces no other term.
    if (entry.term.shape === "table" && !holdsNumber(entry) && rivals.some((rival) => standing.has(rival))) continue;
    for (const rival of rivals) {
      const earlier = standing.get(rival);
      standing.delete(rival);
      if (rival !== COVARIANCE || !earlier) continue;
      standing.set(CORRELATION, earlier);
      if (!areRivals(entry.term, VOLS)) standing.set(VOLS, earlier);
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
  if ((!term.onlyWith && !term.models) || OUTLASTS_MODEL.includes(term.name)) return false;
  const meets = ({ term: name, values }: Condition) => {
    const last = lastOf(entries, name);
    return last !== undefined && values.includes(String(readValue(last, 0)));
  };
  const kinds = [term.onlyWith, term.orWith];
  const isKept = term.orWith && kinds.some((condition) => condition && meets(condition));
  const conditions = [...(isKept ? [] : kinds), term.models && { term: "model", values: term.models }];
  return conditions.some((condition) => {
    if (!condition) return false;
    const values: readonly Value[] = condition.values;
    const choices = entries.filter((other) => other.term.name === condition.term);
    const last = choices.pop();
    if (!last || entries.indexOf(last) < entries.indexOf(entry) || values.includes(readValue(last, 0))) return false;
    // A surface chooses its model without naming it.
    const isImplied = values.length === 1 && values[0] === "localvol";
    return isImplied || choices.some((choice) => values.includes(readValue(choice, 0)));
  });
}

/** Whether a later model has no foreign rate of its own. The rate is then the currency's yield, as it was before. */
function isLeftAsYield(foreignRate: Entry, standing: Standing, entries: readonly Entry[]): boolean {
  const model = standing.get(MODEL);
  if (!model || entries.indexOf(model) < entries.indexOf(foreignRate)) return false;
  return !FOREIGN_RATE.models?.some((one) => one === readValue(model, 0));
}

/** The `vols` or the `correlation` that a covariance holds. */
export function halfOfCovariance(half: TermName, covariance: Matrix): Value {
  const vols = covariance.map((row, i) => Math.sqrt(row[i]));
  if (half === "vols") return vols;
  return covariance.map((row, i) => row.map((entry, j) => (i === j ? 1 : entry / (vols[i] * vols[j]))));
}

/** What the call's ranges call the assets: the header of a term sheet, or else the labels of a matrix. */
function namesOf(standing: Standing, assets: number): string[] | undefined {
  const entries = [standing.get(SPOTS), ...standing.values()].filter((entry) => entry !== undefined);
  const fits = (names?: readonly string[]) => names?.length === assets && new Set(names.map(foldName)).size === assets;
  const header = entries.flatMap(({ sheet, assetNames }) => [assetNames, sheet?.assetNames]).find(fits);
  if (header) return [...header];
  const square = entries.find(({ term, cells }) => isMatrix(term) && cells.flat().filter(isLabel).length >= assets);
  const labels = square && assets > 1 ? readMatrix(square.term.name, square.cells, true).names : undefined;
  return fits(labels) ? labels : undefined;
}

/** The terms that count, read. Without spots, they are read as one asset's. */
export function mergeSome(given: readonly Entry[], read = readValue): Partial<Record<TermName, Value>> {
  const entries = withoutOutdated(given, read, holdsNumber);
  const standing = override(entries);
  const listed = standing.get(SPOTS);
  const spots = listed && (read(listed, 0) as number[]);
  const terms: Partial<Record<TermName, Value>> = {};
  standing.forEach((entry, term) => {
    if (term === VOL_SURFACE || isOutdated(term, entry, entries)) return;
    const value = term === SPOTS ? spots : read(entry, spots?.length ?? 1);
    const isYield = term === FOREIGN_RATE && (spots?.length ?? 1) === 1 && isLeftAsYield(entry, standing, entries);
    terms[isYield ? "dividends" : term.name] =
      entry.term === term ? value : halfOfCovariance(term.name, value as Matrix);
  });
  const fittedTo = standing.get(MODEL)?.fittedTo;
  if (fittedTo?.length && spots)
    checkFittedTo(fittedTo, (terms.names as string[] | undefined) ?? namesOf(standing, spots.length));
  const hasColumns = [...standing.keys()].some(
    (term) => term.name === "assets" || (term.shape === "table" && term.columns === "perAsset"),
  );
  const names = hasColumns && spots && !terms.names ? namesOf(standing, spots.length) : undefined;
  if (names) terms.names = names;
  if (!standing.has(VOL_SURFACE)) return terms;
  const assets = spots?.length ?? 1;
  const { value, flat } = mergeSurfaces(entries, read, assets, terms.names as string[] | undefined);
  terms.volSurface = value;
  if (flat?.term === COVARIANCE) terms.vols = halfOfCovariance("vols", read(flat, assets) as Matrix);
  else if (flat) terms[flat.term.name] = read(flat, assets);
  return terms;
}

/** The trade that these terms describe. Whether it is complete and in range is for validation to say. */
export function mergeTerms(entries: readonly Entry[]): Trade {
  if (entries.some(({ term }) => term === SPOTS)) return mergeSome(picked(entries)) as unknown as Trade;
  throw new PricingError("spots", `is required, but missing. ${SPOTS.help}`);
}
