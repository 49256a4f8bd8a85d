import fc from "fast-check";
import { expect, it } from "vitest";
import { costOf } from "../../src/methods/refine.js";
import { split } from "../../src/workers/chunks.js";

it("puts every job in exactly one chunk, with its place", () => {
  const batch = fc.array(fc.record({ cost: fc.nat(2e8) }), { maxLength: 200 });
  const property = fc.property(batch, fc.integer({ min: 1, max: 16 }), (jobs, lanes) => {
    const pairs = split(jobs, lanes).flatMap((share) => share.places.map((place, k) => [place, share.jobs[k]]));
    expect(pairs.sort((a, b) => a[0] - b[0])).toEqual([...jobs.entries()]);
  });
  fc.assert(property, { seed: 1 });
});

it.each([2, 4, 8])("keeps %i workers evenly busy with few chunks", (lanes) => {
  const jobs = Array.from({ length: 20_000 }, (_, k) => ({ cost: k % 2000 === 1999 ? 4e7 : 1e4 * (1 + (k % 7)) }));
  const shares = split(jobs, lanes);
  const busy = Array(lanes).fill(0);
  for (const share of shares) busy[busy.indexOf(Math.min(...busy))] += costOf(share);
  expect(Math.max(...busy)).toBeLessThan((1.02 * costOf({ jobs })) / lanes);
  expect(shares.length).toBeLessThan(120);
});
