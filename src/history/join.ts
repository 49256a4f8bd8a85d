// Lines assets up by date. A date that one lacks is left out for all, which keeps the covariance positive semidefinite.
import { showDate } from "../time/date.js";
import { PricingError, show } from "../errors.js";
import type { Asset } from "./assets.js";
import { PRICES } from "./cell.js";

/** An asset with its numbers, one for each row of its timeline. NaN is a gap. */
export interface Track extends Asset {
  readonly numbers: readonly number[];
}

export interface SkippedRow {
  /** The range or file, from 0. */
  readonly source: number;
  /** Counted from 1 at its top. */
  readonly row: number;
  readonly reason: string;
}

export interface Joined {
  readonly tracks: readonly Track[];
  /** The dates that every asset has, oldest first. For undated rows, their numbers. */
  readonly keys: number[];
  /** The dates that any has. */
  readonly allKeys: number[];
  /** For each asset, the place of each shared date in its timeline. */
  readonly places: number[][];
  readonly skipped: SkippedRow[];
}

const keysOf = ({ series: { timeline } }: Track) => timeline.days ?? timeline.rows;

function placesByKey(track: Track): Map<number, number> {
  const { numbers, series } = track;
  const places = new Map<number, number>();
  keysOf(track).forEach((key, i) => {
    if (Number.isNaN(numbers[i])) return;
    const first = places.get(key);
    if (first === undefined) return void places.set(key, i);
    if (numbers[first] === numbers[i]) return;
    const found = `rows ${series.timeline.rows[first]} and ${series.timeline.rows[i]} have one date, ${showDate(key)}`;
    throw new PricingError(PRICES, `${found}, but different prices for ${show(track.name)}.`);
  });
  return places;
}

export function join(tracks: readonly Track[]): Joined {
  const maps = tracks.map(placesByKey);
  const owners = [...new Map(tracks.map((track) => [track.series.timeline, track])).values()];
  const allKeys = [...new Set(owners.flatMap(keysOf))].sort((a, b) => a - b);
  const lacking = new Map(allKeys.map((key) => [key, tracks[maps.findIndex((map) => !map.has(key))]]));
  const keys = allKeys.filter((key) => !lacking.get(key));
  const skipped = new Map<string, SkippedRow>();
  for (const owner of owners) {
    const { source, series } = owner;
    const [own, map] = [keysOf(owner), maps[tracks.indexOf(owner)]];
    own.forEach((key, i) => {
      const [row, without] = [series.timeline.rows[i], lacking.get(key)];
      if (!without && map.get(key) === i) return;
      const reason = without ? `no price for ${without.name}` : "a repeated row";
      skipped.set(`${source} ${row}`, { source, row, reason });
    });
  }
  const places = maps.map((map) => keys.map((key) => map.get(key) ?? -1));
  return { tracks, keys, allKeys, places, skipped: [...skipped.values()] };
}

/** An asset's first and last date with a number, and how many it has. */
export function extentOf(track: Track): { first: number; last: number; count: number } {
  const keys = keysOf(track).filter((_, i) => !Number.isNaN(track.numbers[i]));
  return { first: keys[0], last: keys[keys.length - 1], count: keys.length };
}
