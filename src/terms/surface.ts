// Reads `volSurface` into each asset's smiles. The folder of this name has the layouts.
import { PricingError, percent, show } from "../errors.js";
import type { Smile } from "../market/surface/surface.js";
import { AssetNames } from "./assets.js";
import type { Calendar } from "./calendar.js";
import { type ReadSmile, volCurvesOf } from "./curves.js";
import { requireTerm } from "./names.js";
import { type Cells, refuse, SURFACE } from "./surface/cells.js";
import { isParts, type OwnQuotes, partsOf, quotesByAsset, type SurfacePart } from "./surface/parts.js";
import { readSmiles } from "./surface/smiles.js";
import type { TableReader } from "./table.js";
import type { NumericTerm, TermName } from "./terms.js";
import { checkList, checkNames, checkPerAsset } from "./values.js";

const [SPOTS, VOLS, VOL_CURVE] = ["spots", "vols", "volCurve"].map(requireTerm) as NumericTerm[];

/** The cells of each asset, and the term that serves those which have none. */
interface Assigned {
  readonly own: readonly (OwnQuotes | undefined)[];
  readonly vols?: unknown;
  readonly volCurve?: unknown;
}

const nameOf = (asset: number, names?: readonly string[]) => (names ? show(names[asset]) : `asset ${asset + 1}`);

/** Puts terms such as `volSurface[AAPL]` after the surface for all, which they override. */
export function addSurfaceParts(given: Map<TermName, unknown>, parts: readonly SurfacePart[]): void {
  const all = given.has(SURFACE) ? partsOf(given.get(SURFACE), [given.get("spots")].flat().length) : [];
  given.set(SURFACE, [...all, ...parts]);
}

/**
 * Settles which assets have quotes, and so whether the trade is on a surface at all. Those without keep their `vols`.
 * @returns warnings
 */
export function assignSurface(given: Map<TermName, unknown>): string[] {
  if (!given.has("spots")) throw new PricingError("spots", `is required, but missing. ${SPOTS.help}`);
  const [value, assets] = [given.get(SURFACE), checkList(SPOTS, given.get("spots")).length];
  const names = given.has("names") ? checkNames(given.get("names"), assets) : undefined;
  const { own, isListed } = quotesByAsset(partsOf(value, assets), new AssetNames(names), assets);
  const [flat, other] = [VOLS, VOL_CURVE].map(({ name }) => name).filter((name) => given.has(name));
  const lacking = own.indexOf(undefined);
  if (other ?? (flat && lacking < 0 && !isParts(value))) {
    throw new PricingError(other ?? SURFACE, `stands in place of ${flat}, but both are given. Remove one.`);
  }
  if (given.has("covariance")) refuse("stands in place of covariance, but both are given. Give correlation instead.");
  const model = given.get("model") ?? "localvol";
  if (own.every((one) => !one) && given.get("model") !== "localvol" && (flat ?? model !== "localvol")) {
    given.delete(SURFACE);
    given.delete("sticky");
  } else if (model === "localvol") {
    if (lacking >= 0 && !flat)
      refuse(`has no quote for ${nameOf(lacking, names)}. Give its surface, or its volatility in vols.`);
    given.set(SURFACE, { own, ...(lacking >= 0 && { [flat]: given.get(flat) }) }).set("model", model);
    given.delete(flat);
  }
  const isQuiet = lacking < 0 || !isListed || !flat;
  return isQuiet ? [] : [`${SURFACE}: the list has no quote for ${nameOf(lacking, names)}, which keeps its ${flat}.`];
}

export interface SurfaceContext {
  readonly spots: readonly number[];
  readonly names?: readonly string[];
  readonly calendar: Calendar;
  readonly tables: TableReader;
}

/** One quote at each time makes a surface with no smile. */
function flatSmiles(
  term: NumericTerm,
  { vols, volCurve }: Assigned,
  asset: number,
  time: number,
  context: SurfaceContext,
): Smile[] {
  const { spots, names, tables } = context;
  const { times, values } = volCurve
    ? volCurvesOf(tables.read(VOL_CURVE, volCurve), spots.length)[asset]
    : { times: [time], values: [checkPerAsset(VOLS, vols, spots.length)[asset]] };
  if (values.some((vol) => vol < term.range.min)) {
    const rule = `beside a surface its volatility must be at least ${percent(term.range.min)}`;
    refuse(`has no quote for ${nameOf(asset, names)}, and ${rule}. Give its surface, or its volatility in vols.`);
  }
  return times.map((one, k) => ({ time: one, strikes: [spots[asset]], vols: [values[k]] }));
}

/** @param value as `assignSurface` left it */
export function readSurface(term: NumericTerm, value: unknown, context: SurfaceContext): ReadSmile[][] {
  const { spots, names, calendar, tables } = context;
  const { own } = value as Assigned;
  const sharers = spots.filter((_, i) => own[i]?.isForAll);
  const read = own.map((one, asset): ReadSmile[] | undefined => {
    if (!one) return undefined;
    const whose = `${SURFACE}${spots.length > 1 && !one.isForAll ? `[${names?.[asset] ?? asset + 1}]` : ""}`;
    const warn = (sentence: string) => {
      if (!tables.warnings.includes(`${whose}: ${sentence}`)) tables.warnings.push(`${whose}: ${sentence}`);
    };
    try {
      const { smiles, basis } = readSmiles(one.quotes as Cells, term.range, { spot: spots[asset], calendar, warn });
      if (basis === "forward") return smiles.map((smile) => ({ ...smile, isOfForward: true }));
      if (basis === "spot" || !one.isForAll) return smiles;
      if (sharers.some((spot) => spot !== spots[asset])) {
        const cure = "Give each asset's as volSurface[1], volSurface[2] and so on, or strikes as shares of the spot";
        refuse(`has strikes that are prices, but names no asset, and the spots differ. ${cure}.`);
      }
      if (one.isOfMarket) warn(`names no asset of the market, and is taken for that of ${nameOf(asset, names)}.`);
      return smiles;
    } catch (error) {
      if (!(error instanceof PricingError) || spots.length === 1) throw error;
      return refuse(`for ${nameOf(asset, names)}, ${error.problem.replace(/^(has|is|holds|starts) /, "it $1 ")}`);
    }
  });
  const last = Math.max(...read.map((smiles) => smiles?.at(-1)?.time ?? 0)) || 1;
  return read.map((smiles, asset) => smiles ?? flatSmiles(term, value as Assigned, asset, last, context));
}

/** The middle quote of the last expiry. */
export function usualVol(smiles: readonly Smile[]): number {
  const { vols } = smiles[smiles.length - 1];
  return vols[vols.length >> 1];
}
