// Reads what the user has selected.
import { formatCount } from "../format.js";
import type { Area, Contents, Workbook } from "../workbook.js";
import { addressOf, clip, parseAddress, SHEET } from "./address.js";

/** The area that an address or a defined name stands for in a formula on the sheet `home`, if it is one. */
export async function areaNamed(workbook: Workbook, text: string, home: string): Promise<Area | undefined> {
  const named = /^[\p{L}_][\p{L}\d_.]*$/u.test(text) && !parseAddress(text) && (await workbook.findName(text));
  return parseAddress(named || text, home);
}

/** One cell stands for the block around it, and whole rows or columns for their used part. */
export async function selectedArea(workbook: Workbook): Promise<Area> {
  const [area, ...others] = await workbook.selection();
  if (others.length > 0) throw new Error(`${others.length + 1} ranges are selected. Select one.`);
  if (area.rows * area.columns === 1) return workbook.regionAround(area);
  const isWhole = area.rows === SHEET.rows || area.columns === SHEET.columns;
  return isWhole ? clip(area, await workbook.usedArea(area.sheet)) : area;
}

/** Refuses an area that is too large before reading any of it, and one that is empty. */
export async function readFilled(workbook: Workbook, area: Area, limit: number): Promise<Contents> {
  const size = area.rows * area.columns;
  if (size > limit) {
    throw new Error(`${addressOf(area)} has ${formatCount(size)} cells, but the limit is ${formatCount(limit)}.`);
  }
  const contents = await workbook.read(area);
  if (contents.values.some((row) => row.some((value) => value !== null))) return contents;
  throw new Error(`${addressOf(area)} is empty. Select the cells first, or any one of them.`);
}
