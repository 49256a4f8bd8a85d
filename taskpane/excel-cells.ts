// Reading and writing ranges through Office.js.
import { areaFrom, areaOf } from "./sheet/address.js";
import { stylePatches } from "./sheet/patches.js";
import type { Area, Block, CellValue, Contents, Position, Style, Written } from "./workbook.js";

/** Excel on the web takes 5 MB in a request or a response. */
const CELLS_PER_BATCH = 50_000;

/** Without the delay, a batch fails while the user is typing in a cell. */
export function run<Result>(batch: (context: Excel.RequestContext) => Promise<Result>): Promise<Result> {
  return Excel.run({ delayForCellEdit: true }, batch);
}

export function rangeOf(context: Excel.RequestContext, { sheet, row, column, rows, columns }: Area): Excel.Range {
  return context.workbook.worksheets.getItem(sheet).getRangeByIndexes(row, column, rows, columns);
}

/** `formulas` repeats a constant, and that may be text that starts with "=". */
export function formulaOf(entry: CellValue, value: CellValue): string | undefined {
  return typeof entry === "string" && entry.startsWith("=") && entry !== value ? entry : undefined;
}

function bands(area: Area): Area[] {
  const height = Math.max(1, Math.floor(CELLS_PER_BATCH / area.columns));
  return Array.from({ length: Math.ceil(area.rows / height) }, (_, k) =>
    areaFrom(area, k * height, 0, Math.min(height, area.rows - k * height), area.columns),
  );
}

function readBand(band: Area): Promise<Contents> {
  return run(async (context) => {
    const range = rangeOf(context, band);
    range.load(["values", "formulas"]);
    await context.sync();
    const values: CellValue[][] = range.values;
    const entries: CellValue[][] = range.formulas;
    return {
      values: values.map((row) => row.map((value) => (value === "" ? null : value))),
      formulas: entries.map((row, i) => row.map((entry, j) => formulaOf(entry, values[i][j]))),
    };
  });
}

export async function read(area: Area): Promise<Contents> {
  const parts: Contents[] = [];
  for (const band of bands(area)) parts.push(await readBand(band));
  return { values: parts.flatMap(({ values }) => values), formulas: parts.flatMap(({ formulas }) => formulas) };
}

/** To Office.js null leaves a cell alone and "" clears it. The apostrophe keeps "=1+1" and "1-2" as text. */
function entryOf(cell: Written | undefined): CellValue {
  if (!cell) return null;
  return cell.formula ?? (typeof cell.value === "string" && cell.value ? `'${cell.value}` : (cell.value ?? ""));
}

function dress(range: Excel.Range, { rows, columns }: Area, style: Style): void {
  if (style.format) range.numberFormat = new Array<string[]>(rows).fill(new Array<string>(columns).fill(style.format));
  if (style.bold) range.format.font.bold = true;
  if (style.size) range.format.font.size = style.size;
  if (style.color) range.format.font.color = style.color;
  if (style.fill) range.format.fill.color = style.fill;
  if (style.right) range.format.horizontalAlignment = "Right";
  if (style.rule) range.format.borders.getItem("EdgeBottom").set({ style: "Continuous", color: style.rule });
}

function writeBand(band: Area, block: Block): Promise<void> {
  return run(async (context) => {
    // Formats go first: in a cell formatted as text, a formula would stay text.
    for (const { style, row, column, rows, columns } of stylePatches(block)) {
      const area = areaFrom(band, row, column, rows, columns);
      dress(rangeOf(context, area), area, style);
    }
    const range = rangeOf(context, band);
    range.formulas = block.map((row) => Array.from({ length: band.columns }, (_, j) => entryOf(row[j])));
    await context.sync();
  });
}

export async function write(corner: Position, block: Block): Promise<void> {
  for (const band of bands(areaOf(corner, block))) {
    const top = band.row - corner.row;
    await writeBand(band, block.slice(top, top + band.rows));
  }
}
