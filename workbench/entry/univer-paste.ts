// Pasting from other programs, by the same rules as typing.
import { ISheetClipboardService, SetRangeValuesMutation } from "@univerjs/preset-sheets-core";
import {
  CellValueType,
  type FUniver,
  type ICellData,
  isTextFormat,
  type IStyleData,
  type ObjectMatrix,
  type Univer,
} from "@univerjs/presets";
import { blockReader } from "./block.js";
import type { Conventions } from "./conventions.js";
import { type Entry, readEntry } from "./entry.js";
import { formatFor } from "./univer-typing.js";

/** Univer has no hook between its reading of a pasted table and its parsing of the cells, so this one is private. */
interface TableReader {
  convert(html: string): { cellMatrix: ObjectMatrix<ICellData> };
}

const isOurs = (text: unknown): text is string => typeof text === "string" && /\d/.test(text) && !text.startsWith("=");

/** Univer leaves a cell alone if it has a number format, so each gets one. */
function cellOf(text: string, entry: Entry | undefined, pattern = "General", style?: IStyleData): ICellData {
  const s = { ...style, n: { pattern } };
  return entry ? { v: entry.value, t: CellValueType.NUMBER, p: null, s } : { v: text, t: CellValueType.STRING, s };
}

/** @param tell is given what the user should know of how a table was read */
export function readPastes(
  univer: Univer,
  api: FUniver,
  conventions: Conventions,
  tell: (notes: readonly string[]) => void,
): void {
  const clipboard = univer.__getInjector().get(ISheetClipboardService);

  const reader = (clipboard as unknown as { _htmlToUSM: TableReader })._htmlToUSM;
  const convert = reader.convert.bind(reader);
  reader.convert = (html) => {
    // Given Excel's number formats, Univer would parse the cells as English at once.
    const table = convert(html.replace(/mso-number-format(?=\s*:)/gi, "unused"));
    const cells: [ICellData, string][] = [];
    table.cellMatrix.forValue((_row, _column, cell) => void (isOurs(cell.v) && cells.push([cell, cell.v])));
    const block = blockReader(
      cells.map(([, text]) => text),
      conventions,
    );
    for (const [cell, text] of cells) {
      const entry = block.read(text);
      Object.assign(cell, cellOf(text, entry, entry?.format, cell.s as IStyleData));
    }
    if (block.departures.length > 0) tell(block.departures);
    return table;
  };

  clipboard.addClipboardHook({
    id: "sgpricer-paste-text",
    // After Univer's own, whose cell this one writes over and whose undo serves for both.
    priority: 1,
    onPastePlainText(
      {
        unitId,
        subUnitId,
        range: {
          rows: [row],
          cols: [column],
        },
      },
      text,
    ) {
      const sheet = api.getWorkbook(unitId)?.getSheetBySheetId(subUnitId)?.getSheet();
      if (!sheet || !isOurs(text) || /[\r\n]|:\/\//.test(text)) return { redos: [], undos: [] };
      const present = sheet.getComposedCellStyle(row, column).n?.pattern;
      const entry = isTextFormat(present) ? undefined : readEntry(text, conventions);
      const cellValue = { [row]: { [column]: cellOf(text, entry, entry ? formatFor(entry, present) : present) } };
      return { redos: [{ id: SetRangeValuesMutation.id, params: { unitId, subUnitId, cellValue } }], undos: [] };
    },
  });
}
