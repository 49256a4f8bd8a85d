// Results laid out as cells, for the functions to spill and the pane to insert.
import type { PriceResult } from "../src/pricing/result.js";
import type { Table } from "./edge.js";

export function convergenceTable({ steps }: PriceResult): Table {
  return [
    ["level", "points", "price", "error", "milliseconds"],
    ...steps.map(({ level, points, price, error, ms }) => [
      level,
      points,
      price,
      Number.isFinite(error) ? error : "unknown",
      Math.round(ms * 100) / 100,
    ]),
  ];
}
