// Tells what a selected range holds, and reads it into volatilities and a correlation. It runs as a worker's task.
import { splitCovariance, symmetricCorrelation } from "../covariance/check.js";
import { type Estimate, estimateCovariance } from "../history/estimate.js";
import type { HistoryInput } from "../history/read.js";
import { PricingError } from "../errors.js";
import { requireTerm } from "../terms/names.js";
import type { NumericTerm } from "../terms/terms.js";
import type { Matrix } from "../terms/trade.js";
import { checkList } from "../terms/values.js";
import { assetNamesFor } from "../text/assets.js";
import {
  BLANK,
  type Cell,
  column,
  type Grid,
  isFilled,
  MAX_HISTORY_CELLS,
  toGrid,
  toTermCell,
  trimColumns,
} from "../text/grid.js";
import { readNumbers } from "../cells/list.js";
import { isHeading, type LabelledMatrix, readMatrix } from "../cells/matrix.js";
import { isLabel } from "../text/number.js";
import { readSheet } from "../cells/sheet.js";
import { hasUnitDiagonal, refuseBlankVariance, refuseCovarianceSlips, refuseZeros } from "../cells/slips.js";
import { readValue } from "../cells/value.js";

/** `correlation` is a correlation matrix, with or without volatilities beside it. */
export type RangeKind = "covariance" | "correlation" | "history";

export interface Market {
  readonly kind: RangeKind;
  /** From labels, or "Asset 1" and so on. */
  readonly names: string[];
  /** Absent if the range held a correlation alone. */
  readonly vols?: number[];
  /** Symmetric with a unit diagonal, but perhaps in need of repair. */
  readonly correlation: number[][];
  /** How a history was read. */
  readonly estimate?: Estimate;
}

interface Parts extends LabelledMatrix {
  readonly vols?: number[];
}

const VOLS = requireTerm("vols") as NumericTerm;

/** The result, or undefined if the cells are refused: a way of reading them that is only being tried. */
function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof PricingError) return undefined;
    throw error;
  }
}

/** The matrix that a term sheet gives under this name, with the sheet's volatilities. */
function fromSheet(grid: Grid, name: "covariance" | "correlation"): Parts | undefined {
  const entries = attempt(() => readSheet(grid))?.reverse();
  const entry = entries?.find(({ term }) => term.name === name);
  const value = entry && attempt(() => readValue(entry, 0));
  if (!entries || !entry || value === undefined) return undefined;
  const volsEntry = entries.find(({ term }) => term === VOLS);
  const line = volsEntry?.cells.flat().filter(isFilled) ?? [];
  const matrix =
    typeof value === "number" ? line.map((_, i) => line.map((_, j) => (i === j ? 1 : value))) : (value as number[][]);
  if (matrix.length === 0) return undefined;
  const header = entry.sheet?.assetNames.length === matrix.length ? [...entry.sheet.assetNames] : undefined;
  const names = attempt(() => readMatrix(name, entry.cells, true).names) ?? header;
  if (!volsEntry || name === "covariance") return { matrix, names };
  const vols = readValue(volsEntry, matrix.length) as number | number[];
  return { matrix, names, vols: typeof vols === "number" ? matrix.map(() => vols) : vols };
}

/** A correlation matrix with a line of volatilities along one of its four sides. */
function withVolsBeside(range: Grid): Parts | undefined {
  const grid = trimColumns(range).filter((row) => row.some(isFilled));
  if (grid.length === 0) return undefined;
  const top = Math.max(
    0,
    grid.findIndex((row) => !isHeading(row)),
  );
  const left = Math.max(
    0,
    grid[0].findIndex((_, j) => !isHeading(column(grid, j))),
  );
  const cuts: [readonly Cell[], Grid][] = [
    ...[top, grid.length - 1].map((i): [readonly Cell[], Grid] => [grid[i], grid.filter((_, k) => k !== i)]),
    ...[left, grid[0].length - 1].map((j): [Cell[], Grid] => [
      column(grid, j),
      grid.map((row) => row.filter((_, k) => k !== j)),
    ]),
  ];
  for (const [line, rest] of cuts) {
    const found = attempt(() => readMatrix("correlation", rest, true));
    const vols = line.filter((cell) => isFilled(cell) && !isLabel(cell));
    if (found && vols.length === found.matrix.length && vols.length > 1 && hasUnitDiagonal(found.matrix)) {
      return { ...found, vols: readNumbers("vols", vols) };
    }
  }
  return undefined;
}

/** Whether most mirrored entries agree, as they do in a covariance with a typing slip and do not among prices. */
function isMostlySymmetric(matrix: Matrix): boolean {
  const agreeing = matrix.flatMap((row, i) =>
    row.filter((x, j) => j < i && Math.abs(x - matrix[j][i]) <= 1e-3 * Math.abs(x)),
  );
  return matrix.length < 3 || 4 * agreeing.length > matrix.length * (matrix.length - 1);
}

function guessKind(grid: Grid): RangeKind {
  if (fromSheet(grid, "covariance")) return "covariance";
  if (fromSheet(grid, "correlation") ?? withVolsBeside(grid)) return "correlation";
  const matrix = attempt(() => readMatrix("range", grid, true).matrix);
  if (matrix && hasUnitDiagonal(matrix)) return "correlation";
  return matrix && isMostlySymmetric(matrix) ? "covariance" : "history";
}

/** What a range most likely holds. Whatever is not a matrix is taken for a history. */
export function guessRangeKind(cells: unknown): RangeKind {
  return guessKind(toGrid("range", cells, MAX_HISTORY_CELLS));
}

function namesOf({ matrix, names }: LabelledMatrix): string[] {
  return assetNamesFor(matrix.length, names);
}

/** @param padded whether blanks may surround it. Without any, a row of zeros is a pegged asset's. */
function readCovariance(grid: Grid, padded: boolean): Omit<Market, "kind"> {
  const found = fromSheet(grid, "covariance") ?? readMatrix("covariance", grid, padded);
  refuseCovarianceSlips("covariance", found.matrix, true);
  const { vols, correlation } = splitCovariance(found.matrix);
  return { names: namesOf(found), vols: checkList(VOLS, vols), correlation };
}

function readCorrelation(grid: Grid): Omit<Market, "kind"> {
  const found: Parts = fromSheet(grid, "correlation") ?? withVolsBeside(grid) ?? readMatrix("correlation", grid, true);
  const { matrix, vols = [] } = found;
  refuseBlankVariance("correlation", matrix);
  refuseZeros(VOLS, vols);
  if (found.vols && vols.length !== matrix.length) {
    throw new PricingError("vols", `has ${vols.length} entries, but correlation has ${matrix.length} rows.`);
  }
  return {
    names: namesOf(found),
    vols: found.vols && checkList(VOLS, vols),
    correlation: symmetricCorrelation(matrix),
  };
}

/** Reads a range as the stated kind, or else as the kind it seems to be. A file is a history, and takes the options. */
export function readMarket(input: HistoryInput & { readonly kind?: RangeKind }): Market {
  if ("cells" in input && input.kind !== "history") {
    const grid = toGrid("range", input.cells, MAX_HISTORY_CELLS);
    const padded = [input.cells].flat(2).some((value) => toTermCell(value) === BLANK);
    const kind = input.kind ?? guessKind(grid);
    if (kind !== "history")
      return { kind, ...(kind === "covariance" ? readCovariance(grid, padded) : readCorrelation(grid)) };
  }
  const estimate = estimateCovariance(input);
  return { kind: "history", names: estimate.names, vols: estimate.vols, correlation: estimate.correlation, estimate };
}
