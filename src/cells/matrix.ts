// Symmetric matrices as they lie in a sheet: bare or labelled, whole or one triangle. The size comes from the cells.
import { PricingError, show } from "../errors.js";
import { AssetNames } from "../terms/assets.js";
import { foldName } from "../terms/names.js";
import { MAX_ASSETS } from "../terms/terms.js";
import { type Cell, column, filledLength, type Grid, isFilled, trimColumns } from "../text/grid.js";
import { isLabel, readNumber } from "../text/number.js";

export interface LabelledMatrix {
  readonly matrix: number[][];
  /** One for each row, if the cells had labels. */
  readonly names?: string[];
}

/** Written beside a 1 × 1 covariance, which alone in a cell would pass for a volatility. */
export const VARIANCE_TAG = "variance";

export function isTaggedVariance(grid: Grid): boolean {
  return grid[0][1] === VARIANCE_TAG && filledLength(grid[0]) === 2 && !grid.slice(1).some((row) => row.some(isFilled));
}

/** Whether a row holds no numbers: it is empty, a title or a row of labels. */
export function isHeading(row: readonly Cell[]): boolean {
  return row.every((cell) => !isFilled(cell) || isLabel(cell));
}

/** Refuses two lists of asset names that put one asset in different places. Other differences are only spelling. */
export function checkSameOrder(name: string, names: readonly string[], others: readonly string[], where: string): void {
  const folded = others.map(foldName);
  names.forEach((label, i) => {
    const j = folded.indexOf(foldName(label));
    if (j < 0 || folded[i] === folded[j]) return;
    const places = `${show(label)} is asset ${i + 1} here and asset ${j + 1} in ${where}`;
    throw new PricingError(name, `the assets must be in one order, but ${places}.`);
  });
}

interface Layout {
  readonly body: Grid;
  readonly columnLabels: string[];
  readonly rowLabels?: string[];
}

/** With the same labels above and beside it, a matrix keeps the row and column of zeros that a pegged asset has. */
function findLabelled(filled: Grid): Layout | undefined {
  const size = (filled[0]?.length ?? 0) - 1;
  if (size < 2 || filled.length <= size) return undefined;
  const [[, ...above], ...rows] = filled.slice(-size - 1);
  const labels = above.filter(isLabel);
  if (!rows.every((row, i) => row[0] === labels[i]) || !filled.slice(0, -size).every(isHeading)) return undefined;
  return { body: rows.map((row) => row.slice(1)), columnLabels: labels, rowLabels: labels };
}

function findLayout(grid: Grid): Layout {
  const filled = trimColumns(grid).filter((row) => row.some(isFilled));
  const labelled = findLabelled(filled);
  if (labelled) return labelled;
  const start = filled.findIndex((row) => !isHeading(row));
  if (start < 0) return { body: [], columnLabels: [] };
  const columnLabels = start > 0 ? filled[start - 1].filter(isLabel) : [];
  const rows = trimColumns(filled.slice(start));
  const first = column(rows, 0);
  if (!first.every(isLabel)) return { body: rows, columnLabels };
  return { body: rows.map((row) => row.slice(1)), columnLabels, rowLabels: first };
}

function assetNames(name: string, { body, columnLabels, rowLabels }: Layout): string[] | undefined {
  const size = body.length;
  if (columnLabels.length < size || columnLabels.length > size + 1) {
    // One label alone is a title.
    if (columnLabels.length <= 1) return rowLabels;
    throw new PricingError(name, `has ${columnLabels.length} labels above it, but ${size} rows of numbers.`);
  }
  const above = columnLabels.slice(-size);
  if (rowLabels) checkSameOrder(name, rowLabels, above, "the labels above the columns");
  return rowLabels ?? above;
}

/** Copies one triangle onto the other, if that one is wholly blank. A single blank among numbers is a zero. */
function mirror(matrix: number[][], cells: Grid): number[][] {
  const hasUpper = cells.some((row, i) => filledLength(row) > i + 1);
  const hasLower = cells.some((row, i) => row.slice(0, i).some(isFilled));
  if (hasUpper === hasLower) return matrix;
  return matrix.map((row, i) => row.map((entry, j) => (j > i === hasUpper ? entry : matrix[j][i])));
}

/**
 * A square matrix. Its symmetry, diagonal and eigenvalues are not checked.
 * @param padded whether empty rows and columns are known to surround it, as in a term sheet
 */
export function readMatrix(name: string, grid: Grid, padded = false): LabelledMatrix {
  if (isTaggedVariance(grid)) return readMatrix(name, [[grid[0][0]]]);
  // In a square of bare numbers an empty row is an asset's, and dropping it would renumber the others.
  const isBare = !padded && grid.length === grid[0].length && !grid.some((row) => row.some(isLabel));
  const layout = isBare ? { body: grid, columnLabels: [] } : findLayout(grid);
  const { body } = layout;
  if (!body.some((row) => row.some(isFilled))) throw new PricingError(name, "must be a matrix, but holds no numbers.");
  if (body.length > MAX_ASSETS) {
    throw new PricingError(name, `has ${body.length} rows, but the limit is ${MAX_ASSETS}.`);
  }
  const matrix = body.map((row, i) =>
    row.map((cell, j) => readNumber(name, cell, () => `row ${i + 1}, column ${j + 1}`)),
  );
  if (body.length !== body[0].length) {
    const found = `its numbers fill ${body.length} × ${body[0].length} cells`;
    throw new PricingError(name, `must be a square matrix with its diagonal filled in, but ${found}.`);
  }
  return { matrix: mirror(matrix, body), names: assetNames(name, layout) };
}

/** The same, among assets with these names. A ticker such as 7203 arrives as a number, and is none that a matrix could hold. */
export function readMatrixOf(tickers: readonly string[], name: string, grid: Grid, padded: boolean): LabelledMatrix {
  if (tickers.every(isLabel)) return readMatrix(name, grid, padded);
  const known = new AssetNames(tickers);
  const asLabel = (cell: Cell) => (Number(cell) > 1 && known.find(String(cell)) !== undefined ? `[${cell}]` : cell);
  const labelled = grid.map((row) => row.map(asLabel));
  const { matrix, names } = readMatrix(name, labelled, padded);
  return { matrix, names: names?.map((label) => label.replace(/^\[(.*)\]$/, "$1")) };
}
