// People's words for the names that formulas and code use.
import { findTerm } from "../src/terms/names.js";
import type { Term } from "../src/terms/terms.js";
import { showDate } from "../src/time/date.js";
import { dayOfNumber } from "../src/time/moment.js";
import { formatAmount, formatNumber, formatPercent, withMinus, withSign } from "./format.js";

/** Choices that are no English words. A formula takes them in these spellings too. */
const SPELLINGS: Readonly<Record<string, string | undefined>> = {
  blackscholes: "Black–Scholes",
  localvol: "Local volatility",
  heston: "Heston",
  steinstein: "Stein–Stein",
  schobelzhu: "Schöbel–Zhu",
  scott: "Scott",
  kou: "Kou",
  fx: "FX",
  galerkin: "Galerkin",
  hpdg: "Discontinuous Galerkin",
};

/** Choices that a list has room to say more of. */
const CHOICES: Readonly<Record<string, Readonly<Record<string, string | undefined>> | undefined>> = {
  payoff: { geometric: "Geometric basket", best: "Best of", worst: "Worst of" },
  barrierType: { "down-out": "Down and out", "up-out": "Up and out", "down-in": "Down and in", "up-in": "Up and in" },
  model: { kou: "Kou jumps", fx: "FX, random rates" },
  method: { auto: "Automatic", combination: "Sparse grids", paths: "Simulation" },
  timeScheme: { theta: "θ scheme" },
  dateOrder: { dmy: "Day first", mdy: "Month first", ymd: "Year first" },
  dividendModel: { spot: "Spot falls" },
};

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
const spaced = (name: string) => name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);

/** A label as it stands inside a sentence. */
export const uncapitalised = (label: string) => label.replace(/^[A-Z](?![A-Z])/, (capital) => capital.toLowerCase());

export function spellingOf(value: string): string {
  return Object.hasOwn(SPELLINGS, value) ? (SPELLINGS[value] ?? value) : value;
}

export function choiceLabel(term: string, value: string): string {
  return CHOICES[term]?.[value] ?? capitalised(spellingOf(value));
}

/** Names ignore case and spaces, so what a sentence calls a term can still be typed. */
function wordFor(word: string): string {
  const term = findTerm(word);
  if (term?.name !== word || word === word.toLowerCase()) return spellingOf(word);
  return findTerm(term.label) === term ? uncapitalised(term.label) : spaced(word);
}

/** A message or a term's help. What stands in quotes was typed, or is to be, and stays. */
export function inWords(text: string): string {
  const [lead = "", name = ""] = /^(\w+(?:\[[^\]]*\])?): /.exec(text) ?? [];
  const isTerm = findTerm(name.split("[")[0])?.name === name.split("[")[0];
  const rest = text.slice(isTerm ? lead.length : 0).replace(/"[^"]*"|\w+/g, wordFor);
  return isTerm ? `${variableLabel(name)}: ${rest}` : rest;
}

/** `[1,2]` as the assets that it stands for, or else as the places in a list. */
function placesLabel(places: string, names: readonly string[], noun: string): string {
  const each = places.split(",");
  const named = each.map((place) =>
    /^\d+$/.test(place) && !names.includes(place) ? names.at(Number(place) - 1) : place,
  );
  return named.includes(undefined) ? `${noun}${each.length > 1 ? "s" : ""} ${each.join(" and ")}` : named.join(" and ");
}

const ENTRY = /^(.*?)(?:\[(.*)\])?( \(.*\))?$/;
const OF_ONE_ASSET: Readonly<Record<string, string | undefined>> = {
  spots: "Spot",
  weights: "Weight",
  vols: "Volatility",
  dividends: "Dividend yield",
  initialSpots: "Initial spot",
};

/** What a what-if varies, such as `spotShift` or `spots[2]`. */
export function variableLabel(variable: string, names: readonly string[] = []): string {
  const [, name = "", places] = ENTRY.exec(variable) ?? [];
  const term = findTerm(name);
  if (!term) return variable;
  if (!places) return term.label;
  const isByAsset = term.shape !== "list" || term.name === "spots";
  return `${OF_ONE_ASSET[term.name] ?? term.label}, ${isByAsset ? placesLabel(places, names, "asset") : placesLabel(places, [], "entry")}`;
}

/** A measure as a table heads it, such as `cashDelta[2]`, `d/dkappa` or `vega (per point)`. */
export function measureLabel(heading: string, names: readonly string[] = []): string {
  const [, name = "", places, units = ""] = ENTRY.exec(heading) ?? [];
  const term = name.startsWith("d/d") ? findTerm(name.slice(3)) : undefined;
  const label = term ? `Sensitivity to ${uncapitalised(term.label)}` : capitalised(spaced(name));
  if (!places) return label + units;
  const isByAsset = term ? term.shape === "perAsset" : !name.endsWith("ByTime");
  return `${label}, ${isByAsset ? placesLabel(places, names, "asset") : placesLabel(places, [], "entry")}${units}`;
}

export const termOfVariable = (variable: string) => findTerm(variable.split("[")[0]);

/** A term's value as a trader writes it: −15% for a shift, 22.5% for a volatility. */
export function valueLabel(term: Term | undefined, value: number | string, digits = 4, dateSystem?: unknown): string {
  if (typeof value === "string") {
    const isChoice = term?.shape === "choice" && term.choices.some((choice) => choice.value === value);
    return isChoice ? choiceLabel(term.name, value) : value;
  }
  const isTime = term?.unit === "years" || term?.unit === "date";
  const day = isTime ? dayOfNumber(Math.round(value), String(dateSystem) === "1904" ? "1904" : "1900") : undefined;
  if (day !== undefined) return showDate(day);
  const isPercent = term?.unit === "annual" || term?.unit === "share" || term?.name === "spotShift";
  const text = isPercent ? formatPercent(Number(value.toPrecision(digits)), digits) : formatNumber(value, digits);
  if (term?.name.endsWith("Shift")) return withSign(text);
  return Math.abs(value) >= 1e4 ? formatAmount(value) : withMinus(text);
}
