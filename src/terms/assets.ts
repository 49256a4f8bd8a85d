// Finds assets by the names people write for them.
import { closest } from "fastest-levenshtein";
import { PricingError, show } from "../errors.js";
import { MAX_ASSETS } from "./term.js";
import { foldName } from "./names.js";

/** No ticker is longer, so longer text needs no search for the nearest. */
const LONGEST_NAME = 60;

/** What tells one asset's name from another's. A cell drops the zeros from a ticker such as 0700. */
export function assetKey(name: string | number): string {
  return foldName(String(name)).replace(/^0+(?=\d+$)/, "");
}

/** The names of a market's assets, or of a trade's. Places are counted from 0. */
export class AssetNames {
  private readonly places: Map<string, number>;

  constructor(readonly list: readonly string[] = []) {
    this.places = new Map(list.map((name, place) => [assetKey(name), place]));
  }

  find(name: string | number): number | undefined {
    return this.places.get(assetKey(name));
  }

  /**
   * An unknown name is refused, with the nearest known one.
   * @param term the term to name in a message
   */
  require(term: string, name: string | number): number {
    const place = this.find(name);
    if (place !== undefined) return place;
    const [wanted, keys] = [assetKey(name).slice(0, LONGEST_NAME), [...this.places.keys()]];
    const longer = keys.find(
      (key) => wanted.length > 1 && key.length > 1 && (key.startsWith(wanted) || wanted.startsWith(key)),
    );
    const nearest = this.list[this.places.get(longer ?? closest(wanted, keys)) ?? -1];
    const hint = nearest
      ? `The nearest is ${show(nearest)}.`
      : "Name the assets in a term sheet's header, or with names.";
    const limit = !nearest && Number(name) > MAX_ASSETS ? `, and a trade has at most ${MAX_ASSETS}` : "";
    throw new PricingError(term, `there is no asset ${show(String(name))}${limit}. ${hint}`);
  }

  /**
   * What stands in brackets, as in `spots[AAPL]` or `spots[2]`: a name, or else a number from 1. Whether there are that
   * many assets is left to the caller.
   */
  place(term: string, text: string | number): number {
    const isNumber = /^\s*\d{1,3}\s*$/.test(String(text));
    return this.find(text) ?? (isNumber ? Number(text) - 1 : this.require(term, text));
  }
}
