// The live formulas that the Result tab inserts for a trade, laid out as cells.
import type { Landmarks } from "../../src/pricing/landmarks.js";
import { requireTerm } from "../../src/terms/names.js";
import type { TermName } from "../../src/terms/terms.js";
import type { Trade } from "../../src/terms/trade.js";
import { areaFrom, localAddress } from "../sheet/address.js";
import * as cell from "../sheet/cells.js";
import type { Inserted } from "../sheet/place.js";
import { isShareIn } from "../trade/fields.js";
import type { Position, Written } from "../workbook.js";
import { uncapitalised, variableLabel } from "../words.js";
import { UNITS } from "./desk-greeks.js";

export interface Source {
  /** Of the cell with the trade, without its sheet. */
  readonly address: string;
  /** The items of a `terms…` argument. */
  readonly terms: string;
  readonly trade: Trade;
  readonly landmarks: Landmarks;
}

const SHIFT_FORMAT = "+0.0%;−0.0%;0.0%";
const AMOUNT_FORMAT = "#,##0.0000";
const SPOT_STEPS = [-3, -2, -1, 0, 1, 2, 3];
const VOL_STEPS = [-2, -1, 0, 1, 2];
/** In points. The largest is taken that leaves half of the lowest volatility, two steps down. */
const VOL_POINTS = [5, 2, 1, 0.5, 0.1];

const heading = (value: string): Written[] => [{ value, style: { bold: true } }];

/** Each with its measure. */
const BY_ASSET = [
  ["Delta", "delta"],
  ["Cash delta", "cashDelta"],
  ["Gamma", "gamma"],
  ["Cash gamma", "cashGamma"],
  ["Vega", "vega"],
] as const;

/** All its calls ask for the same Greeks, so the pool works them out once. */
export function greeksBlock({ address, terms, landmarks: { spots } }: Source): Inserted {
  const desk = `${terms}, "units", "desk"`;
  const risk = (measure: string): Written => ({ formula: `=SGRISK("${measure}", ${desk})` });
  // The names are formulas too, so that none stays beside another asset's Greeks.
  const [table, places] = [`SGGREEKS(${desk})`, spots.map((_, i) => i + 1).join(";")];
  const names = `=INDEX(${table}, MATCH("asset", INDEX(${table}, 0, 1), 0) + {${places}}, 1)`;
  return {
    block: [
      heading(`Greeks of ${address}`),
      [cell.label("Theta"), risk("theta"), cell.note(UNITS.theta)],
      [cell.label("Rho"), risk("rho"), cell.note(UNITS.rho)],
      [{}, ...BY_ASSET.map(([value]) => ({ value, style: { bold: true, size: 10, right: true } }))],
      [cell.heading("Asset"), ...BY_ASSET.map(([, measure]) => cell.unitHead(UNITS[measure]))],
      ...spots.map((_, i) => [
        i === 0 ? { formula: names } : {},
        // Gamma alone would be the whole matrix.
        ...BY_ASSET.map(([, measure]) =>
          measure === "gamma" ? risk(`gamma[${i + 1}]`) : i === 0 ? risk(measure) : {},
        ),
      ]),
    ],
    at: [1, 1],
  };
}

export function whatIfBlock({ address, terms, trade, landmarks }: Source, corner: Position): Inserted {
  const points = VOL_POINTS.find((step) => 4 * step <= 100 * Math.min(...landmarks.vols) + 1e-9) ?? 0;
  // A grid's shifts take the place of the trade's own, so it is centred on those.
  const around = (own: Trade["spotShift"], steps: number[], percent: number) => {
    const [first = 0, ...others] = [own ?? []].flat();
    if (others.every((other) => other === first)) return steps.map((k) => first + (k * percent) / 100);
    throw new Error("The trade shifts its assets by different amounts, which a what-if would replace. Take those out.");
  };
  const [spots, vols] = [around(trade.spotShift, SPOT_STEPS, 5), around(trade.volShift, VOL_STEPS, points)];
  const [down, across] = [areaFrom(corner, 2, 0, spots.length), areaFrom(corner, 1, 1, 1, vols.length)];
  const formula = `=SGGRID("price", "spotShift", ${localAddress(down)}, "volShift", ${localAddress(across)}, ${terms})`;
  const room = cell.spillRoom(cell.repeat(vols.length, AMOUNT_FORMAT));
  return {
    block: [
      heading(`Price of ${address}, with spot shifts down and volatility shifts across`),
      [{}, ...cell.inputs(vols, SHIFT_FORMAT)],
      ...spots.map((shift, i) => [
        ...cell.inputs([shift], SHIFT_FORMAT),
        ...room.map((one, j) => (i + j === 0 ? { ...one, formula } : one)),
      ]),
    ],
    at: [2, 1],
  };
}

/** The terms that a trader would solve this trade for, the likeliest first. A list is shifted, so as to keep its shape. */
export function impliable(trade: Trade, { spots }: Landmarks): TermName[] {
  const isFlat = (value: unknown) => value === undefined || new Set([value].flat()).size === 1;
  const pairs = [trade.correlation].flat().flatMap((row, i) => (Array.isArray(row) ? row.slice(0, i) : row));
  const market: (TermName | false)[] = [
    trade.vols !== undefined && !trade.volSurface && isFlat(trade.vols) ? "vols" : "volShift",
    spots.length > 1 && (trade.correlation !== undefined && isFlat(pairs) ? "correlation" : "correlationShift"),
  ];
  const all: (TermName | false)[] =
    trade.type === "note"
      ? [isFlat(trade.coupon) && "coupon", "knockIn", "strike", ...market]
      : [...market, "strike", trade.barrier !== undefined && "barrier"];
  return all.filter((name) => name !== false);
}

export const solvedLabel = (name: string, names?: readonly string[]) =>
  name === "vols" ? "Volatility" : variableLabel(name, names);

export function impliedBlock(
  { address, terms, trade }: Source,
  corner: Position,
  name: TermName,
  target: number,
): Inserted {
  const term = requireTerm(name);
  const isPercent = term.unit === "annual" || isShareIn(term, trade);
  const formula = `=SGIMPLY("${name}", ${localAddress(areaFrom(corner, 1, 1))}, ${terms})`;
  return {
    block: [
      heading(`Implied ${uncapitalised(solvedLabel(name))} of ${address}`),
      cell.row("Target price", [target]),
      [cell.label(solvedLabel(name)), cell.result(formula, isPercent ? "0.00%" : AMOUNT_FORMAT)],
    ],
    at: [2, 1],
  };
}
