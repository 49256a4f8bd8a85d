// From a market with a surface to the terms of the model that comes nearest its quotes, asset by asset.
import { findSlips } from "../market/surface/slips.js";
import { forwardOfQuotes } from "../market/surface/surface.js";
import { largestMagnitude, norm } from "../math/vectors.js";
import type { FourierModel } from "../models/model.js";
import { percent, PricingError, rounded, show } from "../errors.js";
import { checkMarket, termsByName } from "../terms/market-only.js";
import { JUMP_GROUPS } from "../terms/model-rules.js";
import { requireTerm } from "../terms/names.js";
import { applyPick } from "../terms/pick.js";
import { tableWarnings } from "../terms/table-warnings.js";
import { MAX_TOTAL_VOL, type TermName } from "../terms/terms.js";
import type { MarketInput } from "../terms/trade.js";
import { fitModel, type ModelFit } from "./fit.js";
import { marketRows } from "./market-rows.js";
import type { Expiry } from "./quotes.js";
import type { Calibration, FittedQuote } from "./result.js";
import { bearsOnFit, fittedModel, isReplaced, LEAST_QUOTES } from "./terms.js";

/** A smile has a level, a slope and a bend. */
const SMILE_QUOTES = 3;
/** A miss of more than this, root mean square, is no fit to trade on. */
const POOR_FIT = 0.02;
/** A tenth of a basis point, which no quote resolves. */
const NO_MISFIT = 1e-5;

const MOST_NAMED = 3;

const OF_SURFACE: readonly TermName[] = ["volSurface", "sticky"];

function warningsOf(model: FourierModel, expiries: readonly Expiry[], fit: ModelFit, ofAsset: string): string[] {
  const { unknowns, values, misses, isSettled } = fit;
  const rmse = norm(misses) / Math.sqrt(misses.length);
  const bounds = unknowns.map(({ name, least, most }, i) => {
    const end = values[i] === least ? "lower" : values[i] === most && "upper";
    const cause = "The quotes ask for more than the model has, or do not determine it";
    return end && `${name}: the fit${ofAsset} ends on its ${end} bound, ${show(values[i])}. ${cause}.`;
  });
  const tooFew = (what: string, names: string) =>
    `volSurface: ${what}${ofAsset}, which is too few to determine ${names}. Other values would fit as well.`;
  const slips = expiries.flatMap(({ time, strikes, vols }) =>
    findSlips(strikes, vols, time).flatMap((isSlip, k) =>
      isSlip ? [`${percent(vols[k], 4)} at expiry ${rounded(time, 4)}`] : [],
    ),
  );
  return [
    slips.length > 0 &&
      `volSurface: the fit${ofAsset} counts every quote, but ${slips.slice(0, MOST_NAMED).join(" and ")} may be a typing slip.`,
    ...bounds,
    model !== "kou" && expiries.length === 1 && tooFew("there is one expiry", "kappa and theta"),
    expiries.every(({ strikes }) => strikes.length < SMILE_QUOTES) &&
      tooFew(`no expiry has ${SMILE_QUOTES} strikes`, model === "kou" ? "the jumps" : "xi and rho"),
    rmse > POOR_FIT && `model: ${model} fits the quotes${ofAsset} poorly. Check them, or try another model.`,
    !isSettled &&
      rmse > NO_MISFIT &&
      `model: the search${ofAsset} stopped while the misfit was still falling, if slowly.`,
  ].filter((warning) => warning !== false);
}

export function calibrate(input: MarketInput): Calibration {
  const given = termsByName(input);
  const model = fittedModel(given.get("model"));
  if (!given.has("volSurface")) {
    throw new PricingError("volSurface", `is required to calibrate, but missing. ${requireTerm("volSurface").help}`);
  }
  // The parameters come in the order of the pick, and so must the market beside them.
  if (given.has("assets")) applyPick(given);
  const checked = checkMarket(Object.fromEntries([...given].filter(([name]) => bearsOnFit(name))) as MarketInput);
  const market = { spots: checked.spots, ...checked.carry, surfaces: checked.quotes };
  const smiles = (checked.quotes ?? []).map((own) => own.smiles);
  const ofAsset = (i: number) => (smiles.length > 1 ? ` for ${checked.names?.[i] ?? `asset ${i + 1}`}` : "");
  const assets = smiles.map((own, i): Expiry[] => {
    const count = own.reduce((total, { vols }) => total + vols.length, 0);
    if (count < LEAST_QUOTES) {
      const found = `has ${count} ${count === 1 ? "quote" : "quotes"}${ofAsset(i)}`;
      throw new PricingError("volSurface", `${found}, but ${model} has ${LEAST_QUOTES} parameters, and needs as many.`);
    }
    return own.map(({ time, strikes, vols }) => {
      const highest = Math.max(...vols);
      if (highest * Math.sqrt(time) > MAX_TOTAL_VOL) {
        const found = `a quote${ofAsset(i)} is ${show(highest)} over ${show(time)} years`;
        throw new PricingError("volSurface", `volatility × √maturity is limited to ${MAX_TOTAL_VOL}, but ${found}.`);
      }
      const forward = forwardOfQuotes(market, i, time);
      return { time, strikes: strikes.map((strike) => Math.log(strike / forward)), vols };
    });
  });
  const fits = assets.map((expiries) => fitModel(model, expiries));

  const byAsset = (k: number) => (fits.length > 1 ? fits.map(({ values }) => values[k]) : fits[0].values[k]);
  const hasMarketJumps = model === "kou" && JUMP_GROUPS[1].every((name) => given.has(name));
  const parameters = {
    model,
    ...Object.fromEntries(fits[0].unknowns.map(({ name }, k) => [name, byAsset(k)])),
    // The fit has the shift in it, no market jumps, and the surface's kind of dividends.
    ...(given.has("volShift") && { volShift: 0 }),
    ...(hasMarketJumps && { marketJumpIntensity: 0 }),
    ...(given.has("cashDividends") && { dividendModel: "proportional" as const }),
  };
  const isKept = (name: TermName) =>
    (hasMarketJumps && JUMP_GROUPS[1].slice(1).some((one) => one === name)) ||
    !(isReplaced(name) || OF_SURFACE.includes(name) || name in parameters);
  // These models take a currency's rate as its yield.
  const kept = [...given].flatMap(([name, value]) =>
    isKept(name) ? [[name === "foreignRate" ? "dividends" : name, value]] : [],
  );
  // What is dropped stays as undefined, so that spreading these terms over the input overrides it.
  const dropped = Object.keys(input).map((key) => [key, undefined]);
  const quotes = smiles.flatMap((own, i) =>
    own
      .flatMap(({ time, strikes, vols }) => strikes.map((strike, k) => ({ expiry: time, strike, vol: vols[k] })))
      .map((quote, k): FittedQuote => ({ asset: i + 1, ...quote, fitted: quote.vol + fits[i].misses[k] })),
  );
  const misses = fits.flatMap((fit) => fit.misses);
  if (!misses.every(Number.isFinite)) throw new Error(`The ${model} transform gave a volatility that is not a number.`);
  return {
    terms: { ...Object.fromEntries([...dropped, ...kept]), ...parameters },
    rmse: norm(misses) / Math.sqrt(misses.length),
    worst: largestMagnitude(misses),
    parameters,
    market: marketRows(given, checked),
    quotes,
    ...(checked.names && { names: checked.names }),
    warnings: [
      ...checked.misreadings,
      ...tableWarnings(checked).filter((warning) => warning !== undefined),
      ...fits.flatMap((fit, i) => warningsOf(model, assets[i], fit, ofAsset(i))),
    ],
  };
}
