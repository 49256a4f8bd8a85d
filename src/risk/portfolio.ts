// A book's net value and Greeks, by name.
import { PricingError, show } from "../errors.js";
import type { GreeksResult } from "../pricing/result.js";
import { assetKey, type AssetNames } from "../terms/assets.js";
import type { NetRisk, PortfolioResult } from "../terms/book.js";
import type { Units } from "../terms/trade.js";
import type { Holding } from "./book-row.js";
import { NotAvailable, problemOfGreeks } from "./outcome.js";
import { namesOfTrade, type Part, type RowName, RowNotes, type Total } from "./totals.js";

export const NET_GREEKS = ["delta", "cashDelta", "gamma", "vega", "cashGamma"] as const;

type Sums = { -readonly [Key in keyof NetRisk]: NetRisk[Key] };

/** Two spots of one name that differ by more than this share are more likely two assets than a what-if. */
const OTHER_SPOT = 1e-9;

export class Portfolio implements Total<"netGreeks", PortfolioResult> {
  readonly notes = new RowNotes();
  private readonly sums = { value: 0, error: 0, theta: 0, rho: 0, trades: 0 };
  private readonly assets = new Map<string, Sums>();
  /** Each name's spot where it was first met. It is dropped once another has been warned of. */
  private readonly spots = new Map<string, { readonly spot: number; readonly row: number }>();
  private units?: Units;

  constructor(private readonly market: AssetNames) {}

  partOf(row: RowName, holding: Holding): Part<"netGreeks"> {
    return { task: { kind: "netGreeks", input: holding.trade }, add: (result) => this.add(row, holding, result) };
  }

  private add(row: RowName, { trade, warnings }: Holding, result: GreeksResult): void {
    const problem = problemOfGreeks(trade, result);
    if (problem !== undefined) throw new NotAvailable(problem);
    if (result.units !== (this.units ??= result.units)) {
      throw new PricingError("units", `is ${result.units}, but an earlier row's is ${this.units}. Give all the same.`);
    }
    const [{ position = 1 }, { sums }] = [trade, this];
    sums.value += position * result.price;
    sums.error += Math.abs(position) * result.error;
    sums.theta += position * result.theta;
    sums.rho += position * result.rho;
    sums.trades++;
    this.notes.warn(row, [...warnings, ...result.warnings]);
    namesOfTrade(trade, this.market).forEach((name, i) => {
      const net = this.sumsOf(row, name, typeof trade.spots === "number" ? trade.spots : trade.spots[i]);
      net.delta += position * result.delta[i];
      net.cashDelta += position * result.cashDelta[i];
      net.gamma += position * result.gamma[i][i];
      net.vega += position * result.vega[i];
      net.cashGamma += position * result.cashGamma[i];
    });
  }

  private sumsOf(row: RowName, name: string, spot: number): Sums {
    const key = assetKey(name);
    let net = this.assets.get(key);
    if (!net) {
      this.assets.set(key, (net = { name, delta: 0, cashDelta: 0, gamma: 0, vega: 0, cashGamma: 0 }));
      this.spots.set(key, { spot, row: row.row });
    }
    const first = this.spots.get(key);
    if (first && Math.abs(spot / first.spot - 1) > OTHER_SPOT) {
      const found = `${name} is at ${show(spot)} here and ${show(first.spot)} in row ${first.row}`;
      this.notes.warn(row, [`spots: ${found}, and is netted as one asset. If they are two, name them under ticker.`]);
      this.spots.delete(key);
    }
    return net;
  }

  result(): PortfolioResult {
    this.notes.check();
    const placeOf = ({ name }: Sums) => this.market.find(name) ?? this.market.list.length;
    const assets = [...this.assets.values()].sort((a, b) => placeOf(a) - placeOf(b));
    return { ...this.sums, assets, units: this.units ?? "plain", warnings: this.notes.warnings };
  }
}
