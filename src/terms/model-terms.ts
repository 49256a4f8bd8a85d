// The part of the table of terms that holds the models' own parameters. Each has a Greek, `d/d` and its name.
import { MAX_VOL, type NumericTerm, type Range, VOLATILITY, VOLATILITY_MODELS, YIELD } from "./term.js";

const SPEED: Range = { min: 0, max: 200 };
const INTENSITY: Range = { min: 0, max: 100 };
const PROBABILITY: Range = { min: 0, max: 1 };
/** At 1 and below, the mean of the asset after a jump is infinite. */
const UP_RATE: Range = { min: 1, max: 1e4, openMin: true };
const DOWN_RATE: Range = { min: 0, max: 1e4, openMin: true };
const FACTOR: Range = { min: -10, max: MAX_VOL ** 2, openMax: true };

const VOLATILITY_TERM = { group: "market", required: true, models: VOLATILITY_MODELS, shape: "perAsset" } as const;
const JUMP_TERM = { group: "market", aliases: [], models: ["kou"], shape: "perAsset" } as const;
const PER_CURRENCY = { group: "market", required: true, models: ["fx"], shape: "list", maxLength: 2 } as const;

export const MODEL_TERMS: readonly NumericTerm[] = [
  {
    ...VOLATILITY_TERM,
    name: "v0",
    aliases: ["initial variance"],
    label: "Variance today, v₀",
    help: "Today's variance, the square of the volatility: 0.04 for 20%.",
    models: ["heston"],
    range: { ...FACTOR, min: 0 },
  },
  {
    ...VOLATILITY_TERM,
    name: "y0",
    aliases: [],
    label: "Factor today, y₀",
    help: "Today's volatility factor y. The volatility is |y| (steinstein), y (schobelzhu) or exp(y) (scott).",
    models: ["steinstein", "schobelzhu", "scott"],
    range: FACTOR,
  },
  {
    ...VOLATILITY_TERM,
    name: "kappa",
    aliases: ["κ", "mean reversion"],
    label: "Mean reversion, κ",
    help: "The speed, per year, at which the variance or the factor returns to theta.",
    range: SPEED,
  },
  {
    ...VOLATILITY_TERM,
    name: "theta",
    aliases: ["θ", "long-run level"],
    label: "Long-run level, θ",
    help: "The level that the variance (heston) or the factor returns to.",
    range: FACTOR,
  },
  {
    ...VOLATILITY_TERM,
    name: "xi",
    aliases: ["ξ", "vol of vol", "volatility of volatility"],
    label: "Vol of vol, ξ",
    help: "The volatility of the variance or of the factor. At 0 the volatility is not random.",
    range: { min: 0, max: 10 },
  },
  {
    ...VOLATILITY_TERM,
    name: "rho",
    aliases: ["ρ", "spot-vol correlation"],
    label: "Spot–vol correlation, ρ",
    help: "The correlation of each asset with its own variance or factor.",
    range: { min: -1, max: 1 },
  },
  {
    ...JUMP_TERM,
    name: "jumpIntensity",
    label: "Jumps a year",
    help: "How often each asset jumps on its own, per year. It needs the next three terms.",
    range: INTENSITY,
  },
  {
    ...JUMP_TERM,
    name: "jumpUpProbability",
    label: "Jump: chance of up",
    help: "The chance that an asset's own jump is upward.",
    range: PROBABILITY,
  },
  {
    ...JUMP_TERM,
    name: "jumpUpRate",
    label: "Jump: up rate",
    help: "1 over the mean size of an asset's own upward jump in log price.",
    range: UP_RATE,
  },
  {
    ...JUMP_TERM,
    name: "jumpDownRate",
    label: "Jump: down rate",
    help: "1 over the mean size of an asset's own downward jump in log price.",
    range: DOWN_RATE,
  },
  {
    ...JUMP_TERM,
    name: "marketJumpIntensity",
    label: "Market jumps a year",
    help: "How often all assets jump at once, by independent sizes, per year. It needs the next three terms.",
    shape: "number",
    range: INTENSITY,
  },
  {
    ...JUMP_TERM,
    name: "marketJumpUpProbability",
    label: "Market jump: chance of up",
    help: "The chance that a market jump takes each asset upward.",
    range: PROBABILITY,
  },
  {
    ...JUMP_TERM,
    name: "marketJumpUpRate",
    label: "Market jump: up rate",
    help: "1 over the mean size of each asset's upward market jump in log price.",
    range: UP_RATE,
  },
  {
    ...JUMP_TERM,
    name: "marketJumpDownRate",
    label: "Market jump: down rate",
    help: "1 over the mean size of each asset's downward market jump in log price.",
    range: DOWN_RATE,
  },
  {
    name: "foreignRate",
    aliases: ["foreign interest rate"],
    label: "Foreign rate",
    help: "The foreign currency's rate, continuously compounded. Under blackscholes and localvol it is the yield of a currency option, on one asset. Under fx it is today's short rate, and is required.",
    group: "market",
    models: ["blackscholes", "localvol", "fx"],
    requiredUnder: "fx",
    replaces: ["dividends"],
    shape: "number",
    range: YIELD,
    unit: "annual",
  },
  {
    ...PER_CURRENCY,
    name: "rateKappa",
    aliases: ["rate kappas", "rate mean reversion"],
    label: "Rates' mean reversion",
    help: "The speed, per year, at which each short rate returns to its level: domestic and foreign, or one number for both.",
    range: SPEED,
  },
  {
    ...PER_CURRENCY,
    name: "rateTheta",
    aliases: ["rate thetas"],
    label: "Rates' long-run levels",
    help: "The level that each short rate returns to: domestic and foreign, or one number for both.",
    range: YIELD,
    unit: "annual",
  },
  {
    ...PER_CURRENCY,
    name: "rateVols",
    aliases: ["rate vol", "rate volatility", "rate volatilities"],
    label: "Rates' volatilities",
    help: "The absolute volatility of each short rate, 0.01 for 100 basis points a year: domestic and foreign, or one number for both.",
    range: { ...VOLATILITY, max: 0.5 },
    unit: "annual",
  },
];
