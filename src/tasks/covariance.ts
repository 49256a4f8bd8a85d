// The work on matrices that a worker can be asked for. Each function checks its input, and takes and gives plain data.
import { PricingError, show } from "../errors.js";
import { requireTerm } from "../terms/names.js";
import { MAX_ASSETS, type NumericTerm, type Range } from "../terms/terms.js";
import type { Matrix, PerAsset } from "../terms/trade.js";
import { checkList, checkMatrix, checkNumber, checkPerAsset } from "../terms/values.js";
import {
  checkCorrelation,
  checkCovariance,
  isUnit,
  splitCovariance,
  symmetricCorrelation,
  type VolsAndCorrelation,
} from "../covariance/check.js";
import { type Components, components } from "../covariance/components.js";
import { spectrum } from "../covariance/factor.js";
import { nearestCorrelation } from "../covariance/nearest.js";

export interface MarketInput {
  readonly vols: PerAsset;
  readonly correlation: number | Matrix;
}

const VOLS = requireTerm("vols") as NumericTerm;
const CORRELATION = requireTerm("correlation") as NumericTerm;
const COVARIANCE = requireTerm("covariance") as NumericTerm;

/** Estimates and what-ifs can pass ±1. A number beyond this is a percentage or a slip. */
const REPAIRABLE: Range = { min: -2, max: 2 };
const ANY_SIZE: Range = { min: -1e100, max: 1e100 };

function checkSquare(term: NumericTerm, matrix: Matrix, range = term.range): number[][] {
  if (matrix.length < 1 || matrix.length > MAX_ASSETS) {
    throw new PricingError(term.name, `has ${matrix.length} rows, but must have from 1 to ${MAX_ASSETS}.`);
  }
  return checkMatrix({ ...term, range }, matrix, matrix.length);
}

function expand({ vols, correlation }: MarketInput, range: Range): VolsAndCorrelation {
  if (typeof correlation === "number") {
    const [list, value] = [
      checkList({ ...VOLS, maxLength: MAX_ASSETS }, vols),
      checkNumber({ ...CORRELATION, range }, correlation),
    ];
    return { vols: list, correlation: list.map((_, i) => list.map((_, j) => (i === j ? 1 : value))) };
  }
  const size = correlation.length;
  if (typeof vols !== "number" && vols.length !== size) {
    throw new PricingError(
      "vols",
      `has ${vols.length} entries, but correlation has ${size} rows. Give one for each asset, or one number for all.`,
    );
  }
  return {
    vols: checkPerAsset(VOLS, vols, size),
    correlation: symmetricCorrelation(checkSquare(CORRELATION, correlation, range)),
  };
}

function combine({ vols, correlation }: VolsAndCorrelation): number[][] {
  return correlation.map((row, i) => row.map((rho, j) => rho * (vols[i] * vols[j])));
}

function smallestEigenvalue(matrix: Matrix): number {
  return spectrum(matrix).values[matrix.length - 1];
}

/** The covariance of valid volatilities and correlations. */
export function covarianceOf(input: MarketInput): number[][] {
  const { vols, correlation } = expand(input, CORRELATION.range);
  return combine({ vols, correlation: checkCorrelation(correlation) });
}

export interface Inspection {
  /** Why a trade would refuse the correlation. Absent if it is valid. */
  readonly problem?: string;
  /** Of the correlation. */
  readonly smallestEigenvalue: number;
  readonly covariance: number[][];
  /** Of the covariance. */
  readonly components: Components;
}

/** Describes a matrix that is being edited, and so need not be positive semidefinite or within ±1. */
export function inspectCovariance(input: MarketInput): Inspection {
  const market = expand(input, REPAIRABLE);
  const covariance = combine(market);
  const found = {
    smallestEigenvalue: smallestEigenvalue(market.correlation),
    covariance,
    components: components(covariance),
  };
  try {
    checkCorrelation(checkSquare(CORRELATION, market.correlation));
    return found;
  } catch (error) {
    if (error instanceof PricingError) return { ...found, problem: error.message };
    throw error;
  }
}

/** The components of a valid covariance, in any units. */
export function principalComponents(covariance: Matrix): Components {
  return components(combine(checkCovariance(checkSquare(COVARIANCE, covariance, ANY_SIZE))));
}

export interface Repair {
  readonly correlation: number[][];
  /** Each new entry less the old. All are 0 if the matrix was valid. */
  readonly changes: number[][];
  /** The Frobenius norm of the changes. */
  readonly distance: number;
  /** Row and column count from 0. */
  readonly largestChange: { readonly row: number; readonly column: number; readonly from: number; readonly to: number };
  /** Before the repair. */
  readonly smallestEigenvalue: number;
}

/** A matrix with no 1 on its diagonal is a covariance, and stands for its correlation. */
function impliedCorrelation(matrix: Matrix): number[][] {
  const square = checkSquare(CORRELATION, matrix, ANY_SIZE);
  const isCovariance = square.every((row, i) => !isUnit(row[i]));
  const odd = isCovariance ? -1 : square.findIndex((row, i) => !isUnit(row[i]));
  if (odd >= 0) {
    throw new PricingError(
      "correlation",
      `must have 1 on its diagonal, but row ${odd + 1}, column ${odd + 1} is ${show(square[odd][odd])}.`,
    );
  }
  return checkSquare(
    CORRELATION,
    isCovariance ? splitCovariance(square).correlation : symmetricCorrelation(square),
    REPAIRABLE,
  );
}

/** The nearest valid correlation matrix, and what it changes. */
export function repairCorrelation(matrix: Matrix): Repair {
  const before = impliedCorrelation(matrix);
  const correlation = nearestCorrelation(before);
  const changes = correlation.map((entries, i) => entries.map((entry, j) => entry - before[i][j]));
  let [row, column, squares] = [0, 0, 0];
  changes.forEach((entries, i) =>
    entries.forEach((change, j) => {
      squares += change ** 2;
      if (Math.abs(change) > Math.abs(changes[row][column])) [row, column] = [i, j];
    }),
  );
  const largestChange = { row, column, from: before[row][column], to: correlation[row][column] };
  return {
    correlation,
    changes,
    distance: Math.sqrt(squares),
    largestChange,
    smallestEigenvalue: smallestEigenvalue(before),
  };
}
