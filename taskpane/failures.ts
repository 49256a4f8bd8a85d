// Which of the formulas that failed still do. A function never hears that its cell was cleared, so the sheet is asked.
import type { Failure } from "../functions/log.js";
import { functionsIn } from "./formula.js";
import { parseAddress } from "./sheet/address.js";
import type { Area, Workbook } from "./workbook.js";

/** Failures that lie further apart are not worth reading all that is between, and are taken on trust. */
const MOST_CELLS_READ = 50_000;

type Placed = Area & Pick<Failure, "isPartial">;

function around(cells: readonly Area[]): Area {
  const [rows, columns] = [cells.map(({ row }) => row), cells.map(({ column }) => column)];
  const [row, column] = [Math.min(...rows), Math.min(...columns)];
  const size = { rows: Math.max(...rows) - row + 1, columns: Math.max(...columns) - column + 1 };
  return { sheet: cells[0].sheet, row, column, ...size };
}

async function standingOn(workbook: Workbook, cells: readonly Placed[]): Promise<readonly Placed[]> {
  const area = around(cells);
  if (area.rows * area.columns > MOST_CELLS_READ) return cells;
  const { values, formulas } = await workbook.read(area);
  return cells.filter(({ row, column, isPartial }) => {
    const [i, j] = [row - area.row, column - area.column];
    return functionsIn(formulas[i][j] ?? "").length > 0 && (isPartial || String(values[i][j]).startsWith("#"));
  });
}

export async function standingFailures(workbook: Workbook, failures: readonly Failure[]): Promise<Area[]> {
  if (failures.length === 0) return [];
  const placed = failures.flatMap(({ address, isPartial }) => {
    // Hosts differ on quoting a sheet's name.
    const split = address.lastIndexOf("!");
    const cell = parseAddress(address) ?? parseAddress(address.slice(split + 1), address.slice(0, split));
    return cell ? { ...cell, isPartial } : [];
  });
  const bySheet = (await workbook.sheetNames()).map((name) => placed.filter(({ sheet }) => sheet === name));
  const standing = bySheet.filter(({ length }) => length > 0).map((cells) => standingOn(workbook, cells));
  return (await Promise.all(standing)).flat();
}
