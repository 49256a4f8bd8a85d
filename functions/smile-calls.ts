// The cells of SGVOL and SGCALIBRATE, read into requests. Nothing here needs Office.
import { termsToFit } from "../src/calibration/terms.js";
import type { Calibration } from "../src/calibration/result.js";
import { entryOf, readItems, requiredTermGrid } from "../src/cells/items.js";
import { mergeTerms } from "../src/cells/merge.js";
import type { Context } from "../src/risk/concurrency.js";
import { NotAvailable } from "../src/risk/outcome.js";
import { counted, PricingError } from "../src/errors.js";
import { type Cell, type Grid, isErrorValue, isFilled, showCell } from "../src/text/grid.js";
import type { MixedTable } from "./edge.js";

type Args = readonly unknown[];

const MOST_VOLS = 10_000;

export async function calibrationOfCall([model, terms]: Args, { pool, signal }: Context): Promise<Calibration> {
  const input = termsToFit([...readItems(terms), entryOf("model", model)]);
  return pool.run({ kind: "calibrate", input }, { signal });
}

/** The filled cells, and for each cell its place among them. */
function listed(name: string, cells: Grid): { entries: (number | string)[]; places: (number | undefined)[][] } {
  const entries: (number | string)[] = [];
  const placeOf = (cell: Cell) => {
    if (!isFilled(cell)) return undefined;
    if (typeof cell !== "boolean" && !isErrorValue(cell)) return entries.push(cell) - 1;
    throw new PricingError(name, `entry ${entries.length + 1} is ${showCell(cell)}, but must be a number or text.`);
  };
  const places = cells.map((row) => row.map(placeOf));
  if (entries.length === 0) throw new PricingError(name, "is blank or 0, but needs at least one value.");
  return { entries, places };
}

const shapeOf = (cells: Grid) => [cells.length, cells[0].length];

/**
 * The two ranges are paired as Excel pairs arrays: a row with a column makes a matrix, and two of one shape go cell by cell.
 * Two rows or two columns of different lengths make a matrix with a row for each expiry.
 */
function paired(strikes: Grid, expiries: Grid): [Grid, Grid] {
  const [own, other] = [strikes, expiries].map(shapeOf);
  if (own.every((size, k) => size === other[k] || size === 1 || other[k] === 1)) return [strikes, expiries];
  if (own.includes(1) && other.includes(1)) return [[strikes.flat()], expiries.flat().map((cell) => [cell])];
  const found = `is ${other.join(" × ")} cells and strikes is ${own.join(" × ")}`;
  throw new PricingError("expiries", `${found}, but they must be a row and a column, or of one shape.`);
}

export const marketOfVols = (terms: unknown) =>
  mergeTerms(readItems(terms).filter(({ term }) => term.group !== "contract"));

/** A blank strike or expiry leaves its cells blank. */
export async function volsOfCall([across, down, terms]: Args, { pool, signal }: Context): Promise<MixedTable> {
  const grids = paired(requiredTermGrid("strikes", across), requiredTermGrid("expiries", down));
  const [height, width] = [0, 1].map((k) => Math.max(...grids.map((grid) => shapeOf(grid)[k])));
  if (height * width > MOST_VOLS) {
    const limit = counted(MOST_VOLS);
    throw new PricingError(
      "strikes",
      `with these expiries there are ${height} × ${width} cells, but the limit is ${limit}.`,
    );
  }
  const [strikes, expiries] = [listed("strikes", grids[0]), listed("expiries", grids[1])];
  const points: [number, number][] = [];
  const layout = Array.from({ length: height }, (_, i) =>
    Array.from({ length: width }, (_, j) => {
      const [strike, expiry] = [strikes, expiries].map(({ places }) => places[i % places.length][j % places[0].length]);
      return strike === undefined || expiry === undefined ? undefined : points.push([strike, expiry]) - 1;
    }),
  );
  const input = { terms: marketOfVols(terms), strikes: strikes.entries, expiries: expiries.entries, points };
  const vols = await pool.run({ kind: "impliedVols", input }, { signal });
  const cells = vols.map((vol) => (typeof vol === "number" ? vol : new NotAvailable(vol)));
  if (cells.length === 1 && cells[0] instanceof Error) throw cells[0];
  return layout.map((row) => row.map((place) => (place === undefined ? "" : cells[place])));
}
