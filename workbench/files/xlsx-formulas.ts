// Formulas between an .xlsx file's spelling and the one that is typed.
import {
  isFunction,
  isRange,
  isReference,
  parseA1Ref,
  parseStructRef,
  type Token,
  tokenize,
  tokenTypes,
} from "@borgar/fx";
import type { Table, Workbook } from "@jsfkit/types";
import { addressOf, localAddress, parseAddress } from "../../taskpane/sheet/address.js";
import type { Position } from "../../taskpane/workbook.js";

/** Excel stores an add-in's function under this prefix, and at times under a workbook's number too. */
const ADD_IN = "_xldudf_";
const PREFIXES = /^(?:_xldudf_|_xludf\.|_xll\.|_xlfn\.|_xlws\.|_xlpm\.)+/i;

export interface Imported {
  /** Without the equals sign. */
  readonly formula: string;
  /** What it needs that the workbench lacks. */
  readonly lacks?: string;
  /** Whether a reference to a spill or a table has become a plain range. */
  readonly isPinned: boolean;
}

const isSame = (a = "", b = "") => a.toLowerCase() === b.toLowerCase();
const isName = ({ type }: Token) => type === tokenTypes.REF_NAMED;

function isElsewhere(reference: string, { sheets }: Workbook): boolean {
  const [first, second] = parseA1Ref(reference)?.context ?? [];
  return first !== undefined && (second !== undefined || !sheets.some(({ name }) => isSame(name, first.split(":")[0])));
}

function tableRange(text: string, tables: readonly Table[], home: Position): string | undefined {
  const { table: name, columns = [], sections = [] } = parseStructRef(text) ?? { table: text };
  const isHome = ({ sheet, ref }: Table) => {
    const { row, column, rows, columns } = parseAddress(ref)!;
    return (
      sheet === home.sheet &&
      home.row >= row &&
      home.row < row + rows &&
      home.column >= column &&
      home.column < column + columns
    );
  };
  const table = tables.find((each) => (name ? isSame(each.name, name) : isHome(each)));
  const whole = table && parseAddress(table.ref, table.sheet);
  if (!whole) return undefined;
  const [top, end] = [whole.row, whole.row + whole.rows];
  const [body, totals] = [top + (table.headerRowCount ?? 1), end - (table.totalsRowCount ?? 0)];
  const spans: Record<string, number[]> = {
    all: [top, end],
    headers: [top, body],
    data: [body, totals],
    totals: [totals, end],
    "this row": [home.row, home.row + 1],
  };
  const edges = (sections.length > 0 ? sections : ["data"]).flatMap((section) => spans[section]);
  const picked = columns.map((column) => table.columns.findIndex((each) => isSame(each.name, column)));
  const [left, right] = picked.length > 0 ? [Math.min(...picked), Math.max(...picked)] : [0, whole.columns - 1];
  const [row, rows] = [Math.min(...edges), Math.max(...edges) - Math.min(...edges)];
  if (left < 0 || !(rows > 0)) return undefined;
  const area = { sheet: table.sheet, row, rows, column: whole.column + left, columns: right - left + 1 };
  return addressOf(area, sections.includes("this row") ? "" : "$");
}

function spillRange(text: string, { sheets, names }: Workbook, home: Position): string | undefined {
  const first = parseAddress(names?.find(({ name }) => isSame(name, text))?.value ?? text, home.sheet);
  const range = first && sheets.find(({ name }) => isSame(name, first.sheet))?.cells[localAddress(first)]?.F;
  const area = range && parseAddress(range, first.sheet);
  return area ? addressOf(area, "$") : undefined;
}

/** @param home the formula's cell */
export function importFormula(
  text: string,
  book: Workbook,
  home: Position,
  hasFunction: (name: string) => boolean,
): Imported {
  const tokens = tokenize(text.replace(/\[\d+\]!(?=_xldudf_)/g, ""));
  let lacks: string | undefined;
  let isPinned = false;
  /** A name that LET, LAMBDA or the workbook defines can be called too. */
  const isDefined = (name: string) =>
    book.names?.some((each) => isSame(each.name, name)) ||
    tokens.some((each) => isName(each) && isSame(each.value, name));
  const pin = (token: Token, range: string | undefined, what: string) => {
    if (range) [token.value, isPinned] = [range, true];
    else lacks ??= what;
    return Boolean(range);
  };
  tokens.forEach((token, k) => {
    if (isFunction(token)) {
      token.value = token.value.replace(PREFIXES, "");
      if (hasFunction(token.value.toUpperCase())) token.value = token.value.toUpperCase();
      else if (!isDefined(token.value)) lacks ??= token.value.toUpperCase();
    } else if (token.value === "!" || (isReference(token) && isElsewhere(token.value, book))) {
      lacks ??= "another workbook";
    } else if (
      token.type === tokenTypes.REF_STRUCT ||
      (isName(token) && book.tables?.some(({ name }) => isSame(name, token.value)))
    ) {
      pin(token, tableRange(token.value, book.tables ?? [], home), token.value);
    } else if (tokens[k + 1]?.value === "#") {
      if (pin(token, spillRange(token.value, book, home), `${token.value}#`)) tokens[k + 1].value = "";
    }
  });
  return { formula: tokens.map(({ value }) => value).join(""), lacks, isPinned };
}

export interface Vocabulary {
  /** The functions that came after Excel 2007, which a file must mark. */
  readonly recent: ReadonlySet<string>;
  /** The workbook's defined names, in capitals. */
  readonly names: ReadonlySet<string>;
}

/** Recent functions that Univer's list leaves out. */
const ALSO_RECENT = /^(LET|LAMBDA|ISOMITTED|CONCAT|IMAGE|PERCENTOF|PIVOTBY|TRIMRANGE|REGEX(TEST|EXTRACT|REPLACE))$/;

/**
 * @returns the formula as a file spells it, and whether Excel must evaluate it over arrays, as Univer does. It would
 * otherwise take one cell of a range where a function expects one.
 */
export function exportFormula(typed: string, { recent, names }: Vocabulary): { formula: string; isDynamic: boolean } {
  const tokens = tokenize(typed.replace(/^=/, ""));
  const hasParameters = tokens.some((token) => isFunction(token) && /^(LET|LAMBDA)$/i.test(token.value));
  const capitals = tokens
    .filter((token) => isName(token) && !token.value.includes("!"))
    .map(({ value }) => value.toUpperCase());
  const parameters = new Set(hasParameters ? capitals.filter((name) => !names.has(name)) : []);
  const spelt = tokens.map((token, k) => {
    const name = token.value.toUpperCase();
    if (token.value === "@" && isReference(tokens[k + 1] ?? token)) return "_xlfn.SINGLE(";
    if (tokens[k - 1]?.value === "@" && isReference(token)) return `${token.value})`;
    if ((isName(token) || isFunction(token)) && parameters.has(name)) return `_xlpm.${token.value}`;
    if (!isFunction(token) || names.has(name)) return token.value;
    if (name.startsWith("SG")) return ADD_IN + name;
    if (name === "FILTER" || name === "SORT") return `_xlfn._xlws.${name}`;
    return recent.has(name) || ALSO_RECENT.test(name) ? `_xlfn.${name}` : name;
  });
  const isDynamic = tokens.some(
    (token) =>
      isFunction(token) || isName(token) || token.value === "{" || (isRange(token) && token.value.includes(":")),
  );
  return { formula: spelt.join(""), isDynamic };
}
