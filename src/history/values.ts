// The numbers of an asset that was taken, checked as prices or turned into log returns.
import { showCell } from "../text/grid.js";
import { PricingError, show } from "../errors.js";
import type { Asset } from "./assets.js";
import { isGap, isPercent, PRICES } from "./cell.js";
import type { HistoryOptions } from "./options.js";
import { logChanges, median, share } from "./statistics.js";

/** CRSP writes a price with a minus where it is the middle of bid and ask. */
const SIGNED_PRICE = /^(dly|mth)?prc$/i;
/** What Kenneth French's library and CRSP write for a missing return. */
const MISSING_RETURN = /^(-99\.990*|-(999|99|88|77|66)(\.0*)?|[A-E])$/;
/** In a range a zero return is a blank. More of them in a row than this are a gap. */
const MOST_ZEROS = 2;
/** Prices usually change by less than this share from row to row, and returns by far more. */
const SMOOTH = 0.1;
/** No asset's median return is over 20% in size, and none but a pegged one's under 0.07%. */
const [LARGEST_USUAL, SMALLEST_USUAL] = [0.2, 0.07];

function refuseCell({ name, series }: Asset, i: number, rule: string, term = PRICES): never {
  const found = `row ${series.timeline.rows[i]} of ${show(name)} is ${showCell(series.cells[i])}`;
  throw new PricingError(term, `${found}, but ${rule}.`);
}

function refuseText(asset: Asset, i: number): never {
  refuseCell(asset, i, `must be a number with a decimal ${asset.series.mark === "." ? "point" : "comma"}, or a gap`);
}

/** NaN for a gap, which a price of 0 is too. */
export function pricesOf(asset: Asset): number[] {
  const { cells, values, heading } = asset.series;
  const isSigned = SIGNED_PRICE.test(heading);
  const prices = values.map((value, i) => {
    if (Number.isNaN(value)) return isGap(cells[i]) ? NaN : refuseText(asset, i);
    if (!isPercent(cells[i]) && (value >= 0 || isSigned)) return Math.abs(value) || NaN;
    if (isPercent(cells[i]) || share(values, (x) => x < 0) > 0.2) {
      const cure =
        "If these are returns, set returns to simple (1% is 0.01 or 1%), percent (1% is 1) or log; or pick columns";
      refuseCell(asset, i, `must be a price above 0. ${cure}`, "returns");
    }
    return refuseCell(asset, i, "a negative price has no log return. Clear the cell to skip that date");
  });
  if (prices.some((price) => price > 0)) return prices;
  throw new PricingError(PRICES, `the column ${show(asset.name)} holds no prices. Fill it, or leave it out.`);
}

type Kind = NonNullable<HistoryOptions["returns"]>;

/** NaN for a gap. */
function givenReturns({ series: { cells, values } }: Asset, isRange: boolean): number[] {
  const given = values.map((value, i) => (MISSING_RETURN.test(String(cells[i])) ? NaN : value));
  if (!isRange) return given;
  // The first date of a list of returns often has none.
  for (
    let start = Math.max(
        0,
        cells.findIndex((cell) => cell !== 0),
      ),
      end = start;
    start < cells.length;
    start = ++end
  ) {
    while (cells[end] === 0) end++;
    if (end - start <= MOST_ZEROS) given.fill(0, start, end);
  }
  return given;
}

/** Returns in the wrong unit would give a covariance 10,000 times too large or too small. */
function checkUnit(asset: Asset, given: readonly number[], kind: Kind): void {
  const numbers = given.filter((x) => !Number.isNaN(x));
  const usual = median(numbers.map(Math.abs));
  const found = `the returns of ${show(asset.name)} are typically ${show(Number(usual.toPrecision(2)))} in size`;
  const isSigned = asset.series.cells.some(isPercent);
  if (numbers.every((x) => x > 0) && median(logChanges(numbers).map(Math.abs)) < SMOOTH) {
    throw new PricingError(
      "returns",
      `${show(asset.name)} is always above 0 and changes little from row to row, so it holds prices. Leave returns out.`,
    );
  }
  if (!kind.endsWith("percent") && !isSigned && usual > LARGEST_USUAL) {
    throw new PricingError(
      "returns",
      `${found}, so they are in percent. Set returns to ${kind === "log" ? "log-percent" : "percent"}.`,
    );
  }
  if (kind.endsWith("percent") && !isSigned && usual < SMALLEST_USUAL && numbers.every((x) => Math.abs(x) < 0.5)) {
    throw new PricingError(
      "returns",
      `${found}, so they are fractions, even if shown with %. Set returns to ${kind === "percent" ? "simple" : "log"}.`,
    );
  }
}

/** The log returns of each asset, with NaN for a gap. */
export function logReturnsOf(assets: readonly Asset[], kind: Kind, isRange: (asset: Asset) => boolean): number[][] {
  const given = assets.map((asset) => {
    const { cells, values } = asset.series;
    const i = cells.findIndex(
      (cell, k) => Number.isNaN(values[k]) && !isGap(cell) && !MISSING_RETURN.test(String(cell)),
    );
    return i < 0 ? givenReturns(asset, isRange(asset)) : refuseText(asset, i);
  });
  // A source's liveliest column shows its unit. A riskless rate beside it shows nothing.
  const size = given.map((returns) => median(returns.filter((x) => !Number.isNaN(x)).map(Math.abs)) || 0);
  const isSwinging = given.map((returns) => Number(returns.some((x) => x < 0)));
  for (const source of new Set(assets.map((asset) => asset.source))) {
    const own = assets.flatMap((asset, j) => (asset.source === source ? j : []));
    const [j] = own.sort((a, b) => isSwinging[b] - isSwinging[a] || size[b] - size[a]);
    checkUnit(assets[j], given[j], kind);
  }
  return assets.map((asset, j) =>
    given[j].map((value, i) => {
      const fraction = kind.endsWith("percent") && !isPercent(asset.series.cells[i]) ? value / 100 : value;
      if (kind.startsWith("log")) return fraction;
      return fraction <= -1 ? refuseCell(asset, i, "a return must be above −100%", "returns") : Math.log1p(fraction);
    }),
  );
}
