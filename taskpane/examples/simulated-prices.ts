// Made-up daily prices, the same each time.
import * as cell from "../sheet/cells.js";
import type { Written } from "../workbook.js";

export interface SimulatedAsset {
  readonly price: number;
  readonly vol: number;
  /** Its correlation with the one factor that they share. */
  readonly market: number;
}

/** Monday 6 January 2025, as Excel counts days. */
const FIRST_DAY = 45_663;

/** A date and the prices for each weekday, newest first, from Park and Miller's generator and the Box–Muller transform. */
export function simulatedRows(assets: readonly SimulatedAsset[], days: number): Written[][] {
  let state = 20_250_106;
  const uniform = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  let prices = assets.map(({ price }) => price);
  return Array.from({ length: days }, (_, day) => {
    const factor = normal();
    prices = assets.map(({ vol, market }, i) => {
      const shock = market * factor + Math.sqrt(1 - market ** 2) * normal();
      return Math.round(100 * prices[i] * Math.exp((vol * shock) / Math.sqrt(252))) / 100;
    });
    const date = { value: FIRST_DAY + day + 2 * Math.floor(day / 5), style: { format: "yyyy-mm-dd" } };
    return [date, ...cell.inputs(prices, "0.00")];
  }).reverse();
}
