// Cuts a batch into chunks for several workers. Large jobs go first and chunks shrink with the work that is left, so
// the workers finish together after few messages (guided self-scheduling).
import type { Job } from "../methods/computation.js";
import { costOf } from "../methods/refine.js";
import type { ChunkJobs } from "./protocol.js";

/** Below this cost a chunk is not worth its message. */
const SMALLEST = 1e6;
/** A chunk cannot be interrupted, so this bounds how long other work, or a cancellation, waits. */
const LARGEST = 50e6;

export function split(jobs: readonly Job[], lanes: number): ChunkJobs[] {
  const order = jobs.map((_, place) => place).sort((a, b) => jobs[b].cost - jobs[a].cost);
  const chunks: ChunkJobs[] = [];
  let left = costOf({ jobs });
  for (let next = 0; next < order.length;) {
    const target = Math.min(LARGEST, Math.max(SMALLEST, left / (2 * lanes)));
    const first = next;
    let cost = jobs[order[next++]].cost;
    while (next < order.length && cost + jobs[order[next]].cost <= target) cost += jobs[order[next++]].cost;
    const places = order.slice(first, next).sort((a, b) => a - b);
    chunks.push({ places, jobs: places.map((place) => jobs[place]) });
    left -= cost;
  }
  return chunks;
}
