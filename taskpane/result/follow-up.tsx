// Work that follows a price without being asked for. It must neither hold the price up nor outlast its selection.
import type { PriceResult } from "../../src/pricing/result.js";
import { type Answer, useAnswer } from "../ui/answer.js";
import { ProgressBar } from "../ui/controls.js";
import { millisecondsOf } from "./convergence.js";

/** A price that took longer is slow. */
const QUICK_MS = 30;
/** How long a slow price stays selected before more is done with it, so that passing over it starts nothing. */
export const DWELL_MS = 400;

export const isQuick = (result: PriceResult) => millisecondsOf(result) <= QUICK_MS;

/** Nothing is worked out while the tab is out of view. What was finished comes back from the pool's cache. */
export function useFollowUp<Value>(
  ask: (signal: AbortSignal) => Promise<Value>,
  { result, isShown }: { result: PriceResult; isShown: boolean },
): Answer<Value> {
  return useAnswer(
    async (signal) => {
      if (!isShown) return undefined;
      if (!isQuick(result)) await new Promise((resolve) => setTimeout(resolve, DWELL_MS));
      signal.throwIfAborted();
      return ask(signal);
    },
    [result, isShown],
  ) as Answer<Value>;
}

/** @param height in pixels, of what will take its place */
export function Awaited({ what, height, share }: { what: string; height: number; share?: number }) {
  return (
    <div class="awaited busy" style={{ height: `${height}px` }}>
      <p class="hint">{what}…</p>
      <ProgressBar share={share} />
    </div>
  );
}
