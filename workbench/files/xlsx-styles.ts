// Cell styles between .xlsx and Univer: fonts, colours, borders, alignment and number formats.
import type { Color, Style, Theme } from "@jsfkit/types";
import { toRGBA } from "@jsfkit/utils";
import {
  BooleanNumber,
  ColorKit,
  HorizontalAlign,
  type IColorStyle,
  type IStyleData,
  type Nullable,
  numfmt,
  VerticalAlign,
  WrapStrategy,
} from "@univerjs/presets";
import type { CellStyle } from "hucre";
import { DATE_FORMAT, DATE_TIME_FORMAT } from "../entry/entry.js";

/** A file has widths in characters of its default font, and heights in points. */
export const PIXELS = { perCharacter: 7, perPoint: 4 / 3 };

/** In the order of Univer's `BorderStyleTypes`. */
// prettier-ignore
const LINES = [
  undefined, "thin", "hair", "dotted", "dashed", "dashDot", "dashDotDot", "double",
  "medium", "mediumDashed", "mediumDashDot", "mediumDashDotDot", "slantDashDot", "thick",
] as const;
const SIDES = [
  ["t", "Top", "top"],
  ["r", "Right", "right"],
  ["b", "Bottom", "bottom"],
  ["l", "Left", "left"],
] as const;
const ACROSS = { left: HorizontalAlign.LEFT, center: HorizontalAlign.CENTER, right: HorizontalAlign.RIGHT };
const DOWN = { top: VerticalAlign.TOP, center: VerticalAlign.MIDDLE, bottom: VerticalAlign.BOTTOM };
/** Excel's built-in short dates. It shows them in its user's order, not in the American one that they spell. */
const SHORT_DATES: Record<string, string> = {
  "m/d/yy": DATE_FORMAT,
  "mm-dd-yy": DATE_FORMAT,
  "m/d/yy h:mm": DATE_TIME_FORMAT,
};

function withoutBlanks<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value)) as T;
}

export function readStyle(style: Style, theme: Theme | undefined): IStyleData {
  function colour(color: Color | undefined): IColorStyle | undefined {
    if (!color || color.type === "auto") return undefined;
    const channels = toRGBA(color, theme?.colorScheme).slice(0, 3);
    return { rgb: `#${channels.map((x) => Math.round(x).toString(16).padStart(2, "0")).join("")}` };
  }
  const borders = SIDES.flatMap(([key, side]) => {
    const s = LINES.findIndex((line) => line === style[`border${side}Style`]);
    return s > 0 ? [[key, { s, cl: colour(style[`border${side}Color`]) ?? { rgb: "#000000" } }]] : [];
  });
  const { numberFormat, underline = "none" } = style;
  return withoutBlanks<IStyleData>({
    ff: style.fontFamily,
    fs: style.fontSize,
    bl: Number(style.bold),
    it: Number(style.italic),
    ul: underline === "none" ? undefined : { s: BooleanNumber.TRUE },
    cl: colour(style.color),
    bg: colour(style.fillColor),
    bd: borders.length > 0 ? Object.fromEntries(borders) : undefined,
    ht: ACROSS[style.horizontalAlignment as keyof typeof ACROSS],
    vt: DOWN[style.verticalAlignment as keyof typeof DOWN],
    tb: style.wrapText ? WrapStrategy.WRAP : undefined,
    n:
      numberFormat && numfmt.isValidFormat(numberFormat)
        ? { pattern: SHORT_DATES[numberFormat] ?? numberFormat }
        : undefined,
  });
}

function writeColour(color: Nullable<IColorStyle>): { rgb: string } | undefined {
  const kit = color && color.rgb ? new ColorKit(color.rgb) : undefined;
  return kit?.isValid ? { rgb: kit.toHexString().slice(1, 7).toUpperCase() } : undefined;
}

function nameIn<Name extends string>(table: Record<Name, number>, value: unknown): Name | undefined {
  return (Object.keys(table) as Name[]).find((name) => table[name] === value);
}

export function writeStyle({ ff, fs, bl, it, ul, st, cl, bg, bd, ht, vt, tb, n }: IStyleData): CellStyle {
  const fill = writeColour(bg);
  const borders = SIDES.flatMap(([key, , side]) => {
    const line = bd?.[key];
    return line && LINES[line.s] ? [[side, { style: LINES[line.s], color: writeColour(line.cl) }]] : [];
  });
  return withoutBlanks<CellStyle>({
    font: withoutBlanks({
      name: ff || "Arial",
      size: fs || 11,
      bold: Boolean(bl),
      italic: Boolean(it),
      underline: Boolean(ul?.s),
      strikethrough: Boolean(st?.s),
      color: writeColour(cl),
    }),
    fill: fill && { type: "pattern", pattern: "solid", fgColor: fill },
    border: borders.length > 0 ? Object.fromEntries(borders) : undefined,
    alignment: withoutBlanks({
      horizontal: nameIn(ACROSS, ht),
      vertical: nameIn(DOWN, vt),
      wrapText: tb === WrapStrategy.WRAP,
    }),
    numFmt: n?.pattern,
  });
}
