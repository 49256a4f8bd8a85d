import type { Curve } from "../market/curve.js";
import type { DividendModel } from "../market/market.js";
import type { Quotes, Sticky } from "../market/surface/surface.js";
import type { Matrix } from "../math/vectors.js";
import type { ModelName, ModelParameters } from "../models/model.js";
import type { Settings, TimeScheme, Units } from "../models/resolved-trade.js";
import type { Observation, Underlying } from "../products/product.js";
import type { Carry, Tables } from "./curves.js";

export type { Matrix, Units };
export type OptionType = "put" | "call";
export type Payoff = Underlying["kind"];
export type Exercise = "european" | "american" | "bermudan";
export type BarrierType = "down-out" | "up-out" | "down-in" | "up-in";
export type Model = ModelName;
export type Method = Settings["method"];

/** A list with one number for each asset, or one number for all. */
export type PerAsset = number | readonly number[];

/** Years from today, a tenor such as "6M", or with `valuationDate` a date: text, a `Date` or an Excel serial. */
export type Time = number | string | Date;

/**
 * Rows of a time, and then one number or one for each asset. It may have a header and blanks, or run across. As text it
 * has a semicolon after each row: "6M 3%; 1Y 3.2%".
 */
export type Table = readonly (readonly (Time | null | undefined)[])[] | string;

/** A grid of expiries by strikes, or a list of quotes: under a header, or as objects such as `{ expiry, strike, vol }`. */
export type Surface = Table | readonly Readonly<Record<string, Time | null | undefined>>[];

/** The terms that move a trade away from its market. `List` is how a number for each asset is held. */
export interface Shifts<List> {
  /** A share of the spot. */
  readonly spotShift?: List;
  readonly volShift?: List;
  readonly correlationShift?: number;
  readonly rateShift?: number;
  readonly dividendShift?: List;
  /** Calendar days that pass. */
  readonly days?: number;
}

/** The terms that belong to one model or a few. `List` is how a number for each asset, or each currency, is held. */
type ModelTerms<List> = {
  readonly [Name in keyof ModelParameters]: Name extends "marketJumpIntensity" | "foreignRate" ? number : List;
};

/** The terms that make a barrier option or a compound. Each group is given whole or not at all. */
export interface ExoticTerms<When = number> {
  readonly barrierType?: BarrierType;
  /** A level of the spot for one asset, and else of the underlying. */
  readonly barrier?: number;
  /** The right to buy (`call`) or to sell (`put`) the option that the other terms describe. */
  readonly outerType?: OptionType;
  readonly outerStrike?: number;
  readonly outerMaturity?: When;
}

export type YesOrNo = boolean | "yes" | "no";
/** Times, past ones included, or a word such as "monthly". */
export type Times = Time | readonly Time[];
/** One number for all of a note's observations, or one for each, past ones included. A blank is 0. */
export type PerObservation = number | readonly (number | null | undefined)[];

/** The numbers of Asians, digitals, barriers and notes. */
interface ContractNumbers {
  /** The mean of the fixings before today. */
  readonly pastAverage?: number;
  /** Makes a digital, which pays this cash. */
  readonly payout?: number;
  /** Cash paid at the hit of a knock-out, or at maturity if a knock-in never began. */
  readonly rebate?: number;
  /** A note's barrier, as a share of the initial spots. */
  readonly knockIn?: number;
  /** Shares of principal. */
  readonly unpaidCoupons?: number;
  readonly maturityCoupon?: number;
}

interface ContractTerms extends ContractNumbers {
  /** The payoff applies to each spot over its initial spot, so strikes and barriers are shares. */
  readonly initialSpots?: PerAsset;
  readonly principal?: number;
  /** Makes an Asian. */
  readonly averageTimes?: Times;
  /** Also "continuous". */
  readonly barrierTimes?: Times;
  readonly knockedIn?: YesOrNo;
  readonly observationTimes?: Times;
  readonly paymentTimes?: Times;
  /** When the issuer may repay a note. */
  readonly callTimes?: Times;
  /** A share of principal for one period. */
  readonly coupon?: PerObservation;
  readonly couponBarrier?: PerObservation;
  readonly autocallBarrier?: PerObservation;
  readonly memory?: YesOrNo;
}

/** What those terms come to. Times are from today on. */
export interface Contract {
  /** For a note, and for an option whose strikes and barriers are shares. */
  readonly performance?: { readonly initialSpots: readonly number[]; readonly principal: number };
  /** The count includes the fixings that are past. */
  readonly average?: { readonly times: readonly number[]; readonly count: number };
  /** Ascending. A barrier without them is watched continuously. */
  readonly watchTimes?: readonly number[];
  readonly observations: readonly Observation[];
  /** The usual years between observations, if there are several. */
  readonly period?: number;
  /** The autocall barrier of an observation today, which has passed. */
  readonly autocallToday?: number;
  readonly callTimes: readonly number[];
  /** The valuation date in days since 1970, if the maturity or an observation was given as a date. */
  readonly today?: number;
  /** On how the lists were read. */
  readonly warnings: readonly string[];
}

/** Every term. The table in `terms.ts` gives each one's meaning, range and default. */
export interface Terms extends ModelTerms<PerAsset>, ExoticTerms<Time>, ContractTerms, Shifts<PerAsset> {
  readonly type: OptionType | "note";
  readonly payoff?: Payoff;
  readonly spots: PerAsset;
  readonly weights?: PerAsset;
  /** Only a note may leave it out. */
  readonly strike?: number;
  /** The number of options held, negative if sold. It changes no price and no Greek. */
  readonly position?: number;
  readonly maturity: Time;
  /** Today, as a date. */
  readonly valuationDate?: Time;
  /** How to read text such as 01/02/2027. */
  readonly dateOrder?: "dmy" | "mdy" | "ymd";
  /** The year from which Excel serials count. */
  readonly dateSystem?: 1900 | 1904 | "1900" | "1904" | "unknown";
  /** Of the market's assets, in the order of `spots`. */
  readonly names?: string | readonly string[];
  /** The trade's assets, picked from `names`, as in "AAPL, MSFT". `weights` and `initialSpots` follow this order. */
  readonly assets?: string | number | readonly (string | number)[];
  /** Continuously compounded, as a fraction a year. */
  readonly rate?: number;
  readonly dividends?: PerAsset;
  readonly vols?: PerAsset;
  readonly correlation?: number | Matrix;
  readonly covariance?: Matrix;
  /** Zero rates, in place of `rate`. */
  readonly rateCurve?: Table;
  /** Discount factors, in place of `rate`. */
  readonly discountCurve?: Table;
  /** Zero yields, in place of `dividends`. */
  readonly dividendCurve?: Table;
  /** Forwards or futures prices, in place of `dividends` and `cashDividends`. */
  readonly forwardCurve?: Table;
  /** Implied volatilities, in place of `vols`. */
  readonly volCurve?: Table;
  /** Implied volatilities by expiry and strike, in place of `vols`: one surface, or one for each asset in order or by name. */
  readonly volSurface?: Surface | readonly (Surface | null)[] | Readonly<Record<string, Surface>>;
  readonly sticky?: Sticky;
  /** Ex-times and amounts. */
  readonly cashDividends?: Table;
  readonly dividendModel?: DividendModel;
  /** The rate of each asset's own currency. */
  readonly assetRates?: PerAsset;
  /** Of each asset's exchange rate, in payoff currency per unit of the asset's currency. */
  readonly fxVols?: PerAsset;
  readonly fxCorrelation?: PerAsset;
  /** Added to the rate for discounting only. */
  readonly fundingSpread?: number;
  readonly exercise?: Exercise;
  /** Times, or a word such as "monthly". Maturity always counts. */
  readonly exerciseTimes?: Times;
  readonly model?: Model;
  readonly method?: Method;
  /** The wanted error, as a fraction of notional. */
  readonly tolerance?: number;
  /** A fixed grid level in place of a tolerance; 1 is the coarsest. */
  readonly level?: number;
  /** Price the approximation that keeps this many principal axes of the covariance. */
  readonly rank?: number;
  /** The order of its corrections for the other axes: 0, 1 or 2. */
  readonly order?: number;
  /** How the `galerkin` method steps through time. */
  readonly timeScheme?: TimeScheme;
  /** The units of the Greeks. */
  readonly units?: Units;
}

/** The number of an asset that may have a surface. */
type Place = 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 13 | 14 | 15 | 16 | 17 | 18 | 19 | 20;

/** A trade as its user writes it. */
export interface Trade extends Terms, Partial<Record<`volSurface[${Place}]`, Surface>> {}

/**
 * Terms that may also have keys such as `volSurface[AAPL]`. In `Trade` itself such a pattern would shut out a caller's
 * own interface, which has no index.
 */
export type Named<Given> = Given | (Given & Readonly<Record<`volSurface[${string}]`, Surface | undefined>>);

/** Terms that have passed validation, with defaults filled in and every per-asset term a list. */
export interface CheckedTerms extends ModelTerms<readonly number[]>, ExoticTerms, ContractNumbers, Tables, Settings {
  readonly type: OptionType | "note";
  readonly contract: Contract;
  readonly memory?: "yes" | "no";
  readonly knockedIn?: "yes" | "no";
  readonly payoff: Payoff;
  readonly spots: readonly number[];
  readonly weights: readonly number[];
  readonly strike: number;
  readonly maturity: number;
  /** Whether the maturity was given as a number of years. */
  readonly isInYears: boolean;
  /** Still to pass. The other shifts have been made. */
  readonly days?: number;
  readonly names?: readonly string[];
  readonly fxVols?: readonly number[];
  /** Warnings on how dates and tables were read. */
  readonly misreadings: readonly string[];
  /** The flat terms, where they were given. Only `carry` is priced. */
  readonly rate?: number;
  readonly dividends: readonly number[];
  readonly carry: Carry;
  /** Each asset's, from `volSurface`. */
  readonly quotes?: readonly Quotes[];
  /** With quotes, the valuation date in days since 1970, by which their expiries are named. */
  readonly today?: number;
  /** Under a volatility model they follow from `v0` or `y0`. With quotes they are only a guide, until those are fitted. */
  readonly vols: readonly Curve[];
  readonly correlation: Matrix;
  readonly exercise: Exercise;
  /** Ascending, distinct, and ending with maturity. */
  readonly exerciseTimes: readonly number[];
  readonly model: Model;
}

/** A market, with or without a contract. */
export type MarketInput = Pick<Trade, "spots"> & Partial<Trade>;
