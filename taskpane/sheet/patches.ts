// A block's styles as few rectangles, since each costs a host several calls.
import type { Block, Style } from "../workbook.js";

export interface Patch {
  readonly style: Style;
  readonly row: number;
  readonly column: number;
  rows: number;
  readonly columns: number;
}

export function stylePatches(block: Block): Patch[] {
  const patches: Patch[] = [];
  let above = new Map<string, Patch>();
  block.forEach((cells, row) => {
    const here = new Map<string, Patch>();
    for (let column = 0, end = 1; column < cells.length; column = end++) {
      const style = cells[column]?.style;
      if (!style) continue;
      const look = JSON.stringify(style);
      while (cells[end]?.style === style || JSON.stringify(cells[end]?.style) === look) end++;
      const key = `${column}:${end}:${look}`;
      // A rule is drawn under a rectangle's last row only.
      const patch = (!style.rule && above.get(key)) || { style, row, column, rows: 0, columns: end - column };
      if (patch.rows++ === 0) patches.push(patch);
      here.set(key, patch);
    }
    above = here;
  });
  return patches;
}
