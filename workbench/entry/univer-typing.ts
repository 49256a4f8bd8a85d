// Typing in Univer's cells, by the user's conventions. Its own parser knows a handful of locales, and takes the rest
// for one that puts the day first.
import {
  AFTER_CELL_EDIT,
  BEFORE_CELL_EDIT,
  SheetInterceptorService,
  SheetsNumfmtCellContentController,
} from "@univerjs/preset-sheets-core";
import { CellValueType, type ICellData, isDefaultFormat, isTextFormat, numfmt, type Univer } from "@univerjs/presets";
import { type Conventions, showNumber } from "./conventions.js";
import { DATE_FORMAT, DATE_TIME_FORMAT, type Entry, readEntry } from "./entry.js";

/** A tag for private use, under which number formats get the user's separators and English month names. */
const LOCALE = "qaa";
/** Univer's own interceptors have priority 0, and the one that ends the chain −1. */
const [BEFORE_UNIVER, AFTER_UNIVER] = [1, -0.5];

/** What the editor shows for a number, which reads back as that number. Univer's own text serves for a time. */
function editText(value: number, pattern: string, conventions: Conventions): string | undefined {
  const { type, isPercent } = numfmt.getFormatInfo(pattern);
  if (type === "time") return undefined;
  if (isPercent) return `${showNumber(Number((100 * value).toPrecision(15)), conventions)}%`;
  if (type !== "date" && type !== "datetime") return showNumber(value, conventions);
  const text = numfmt.format(Number.isInteger(value) ? DATE_FORMAT : DATE_TIME_FORMAT, value, { throws: false });
  return readEntry(text, conventions) ? text : showNumber(value, conventions);
}

/** The format that an entry gives a cell. One of the same kind that the cell has already stays. */
export function formatFor({ format }: Entry, present: string | undefined): string | undefined {
  if (!format || !present || isDefaultFormat(present)) return format ?? present;
  return numfmt.getFormatInfo(format).type === numfmt.getFormatInfo(present).type ? present : format;
}

export function followConventions(univer: Univer, conventions: Conventions): void {
  const injector = univer.__getInjector();
  numfmt.addLocale({ decimal: conventions.decimal, group: conventions.group }, LOCALE);
  injector.get(SheetsNumfmtCellContentController).setNumfmtLocal(LOCALE as "en");
  const { writeCellInterceptor } = injector.get(SheetInterceptorService);

  writeCellInterceptor.intercept(BEFORE_CELL_EDIT, {
    priority: AFTER_UNIVER,
    handler(cell, { worksheet, row, col }, next) {
      const raw = worksheet.getCellRaw(row, col);
      if (typeof raw?.v !== "number" || raw.t === CellValueType.BOOLEAN || raw.f || raw.si) return next(cell);
      const pattern = worksheet.getComposedCellStyle(row, col).n?.pattern ?? "General";
      const text = editText(raw.v, pattern, conventions);
      return next(text === undefined ? cell : { ...cell, v: text });
    },
  });

  writeCellInterceptor.intercept(AFTER_CELL_EDIT, {
    priority: BEFORE_UNIVER,
    handler(cell, { workbook, worksheet, row, col }, next) {
      const text = cell?.p?.body?.dataStream.replace(/\r\n$/, "") ?? cell?.v;
      const present = worksheet.getComposedCellStyle(row, col).n?.pattern;
      if (!cell || cell.f || cell.t === CellValueType.FORCE_STRING || isTextFormat(present)) return next(cell);
      if (typeof text !== "string" || !/\d/.test(text)) return next(cell);
      // From here on, Univer's parser is not to have a second opinion.
      const entry = readEntry(text, conventions);
      if (!entry) return cell.p ? cell : { ...cell, t: CellValueType.STRING };
      const number: ICellData = { ...cell, p: null, v: entry.value, t: CellValueType.NUMBER };
      const pattern = formatFor(entry, present);
      if (!pattern || pattern === present) return number;
      return { ...number, s: { ...workbook.getStyles().getStyleByCell(cell), n: { pattern } } };
    },
  });
}
