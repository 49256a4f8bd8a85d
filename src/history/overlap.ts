// Sees that the assets share enough dates, and names the one at fault where they do not.
import { showDate } from "../time/date.js";
import { PricingError, show } from "../errors.js";
import { PRICES } from "./cell.js";
import { extentOf, join, type Joined, type Track } from "./join.js";

/** A handful of shared rows, out of ten times as many, would give every asset a volatility that is mostly noise. */
const HANDFUL = 10;
/** With a smaller share of the longest asset's rows, the user is told which asset costs the rest. */
const MOST_ROWS = 0.65;
/** An asset with no price in so many of the last rows is no longer quoted. */
const SILENT_ROWS = 10;

interface Rules {
  readonly isDated: boolean;
  /** Whether assets that are no longer quoted may be left out. */
  readonly mayDrop: boolean;
  /** The rows that it takes to have a variance. */
  readonly fewest: number;
}

const longest = (tracks: readonly Track[]) => Math.max(...tracks.map((track) => extentOf(track).count));

function isEnough({ keys, tracks }: Joined, { fewest }: Rules): boolean {
  return keys.length >= fewest && (keys.length >= HANDFUL || HANDFUL * keys.length > longest(tracks));
}

/** The shortest asset, and if that is not the cause, the one that overlaps it least. */
function describeShortest({ tracks, keys }: Joined, { isDated }: Rules): string {
  const extents = tracks.map((track) => ({ name: track.name, ...extentOf(track) })).sort((a, b) => a.count - b.count);
  const [shortest, ...others] = extents;
  const overlap = ({ first, last }: typeof shortest) => Math.min(last, shortest.last) - Math.max(first, shortest.first);
  const named = shortest.count > 2 * keys.length ? others.sort((a, b) => overlap(a) - overlap(b)).slice(0, 1) : [];
  const describe = ({ name, count, first, last }: typeof shortest) =>
    `${show(name)} has ${count}${isDated && count > 0 ? `, from ${showDate(first)} to ${showDate(last)}` : ""}`;
  return [shortest, ...named].map(describe).join(", and ");
}

/** Joins the tracks, without those long dead if they leave no dates to share, as the ECB's old currencies do. */
export function joinLiving(tracks: readonly Track[], rules: Rules, warnings: string[]): Joined {
  let joined = join(tracks);
  if (!isEnough(joined, rules) && rules.mayDrop) {
    const recent = joined.allKeys.at(-SILENT_ROWS) ?? -Infinity;
    const dead = tracks.filter((track) => extentOf(track).last < recent);
    // A ticker with a row or two is more likely mistyped than dead.
    const wereQuoted = dead.every((track) => extentOf(track).count >= rules.fewest);
    if (dead.length > 0 && 2 * dead.length < tracks.length && wereQuoted) {
      joined = join(tracks.filter((track) => !dead.includes(track)));
      warnings.push(`Left out, as no longer quoted: ${dead.map(({ name }) => name).join(", ")}.`);
    }
  }
  const count = joined.keys.length;
  if (!isEnough(joined, rules)) {
    const needed = count < rules.fewest ? rules.fewest : HANDFUL;
    const cause =
      longest(joined.tracks) > count ? ` ${describeShortest(joined, rules)}. Set columns to leave one out.` : "";
    throw new PricingError(PRICES, `needs ${needed} rows with a price for every asset, but has ${count}.${cause}`);
  }
  const most = longest(joined.tracks);
  if (count < MOST_ROWS * most) {
    warnings.push(`Only ${count} of ${most} rows have a price for every asset: ${describeShortest(joined, rules)}.`);
  }
  return joined;
}
