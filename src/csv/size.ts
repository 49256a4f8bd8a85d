// How large a file may be. This is apart from the parser, which the pane's first load does without.
import { PricingError } from "../errors.js";

/** A history goes to a worker whole, at two bytes a character, and one call may take 16 MB. */
export const MAX_HISTORY_BYTES = 8_000_000;
export const MAX_BOOK_BYTES = 200_000_000;

export function checkFileSize(name: string, bytes: number, limit: number): void {
  if (bytes <= limit) return;
  const megabytes = Math.ceil(bytes / 1e5) / 10;
  throw new PricingError(name, `the file is ${megabytes.toFixed(1)} MB, but the limit is ${limit / 1e6} MB.`);
}

/** Histories that are joined travel in one call. */
export function checkTotalSize(files: readonly { readonly csv: string | Uint8Array }[]): void {
  const size = files.reduce((sum, { csv }) => sum + csv.length, 0);
  if (size <= MAX_HISTORY_BYTES) return;
  throw new PricingError("files", `together they are over the limit of ${MAX_HISTORY_BYTES / 1e6} MB.`);
}
