// Seeded desks, typed in many ways, then damaged, then taken to the ends of their ranges.
import { expect, it } from "vitest";
import { checkCorner, checkDamage, checkSpelling, FUNCTIONS } from "../support/desk-fuzz.js";

/** A task with more work than this is given up. */
const BUDGET = 2e7;

async function outcomes(count, check) {
  const found = [];
  for (let seed = 0; seed < count; seed++) {
    try {
      found.push(await check(seed));
    } catch (cause) {
      throw new Error(`Seed ${seed} failed.`, { cause });
    }
  }
  return found;
}

it("reads one trade, however its dates, tables, surfaces and book are typed", async () => {
  expect(new Set(await outcomes(600, checkSpelling))).toEqual(new Set(["same"]));
});

it.each(Object.keys(FUNCTIONS))("%s with slips gives numbers within their bounds, or names a term", async (id) => {
  const found = await outcomes(150, (seed) => checkDamage(id, seed, BUDGET));
  expect(found).toContain("result");
  expect(new Set(found).size).toBeGreaterThan(20);
});

it.each([
  ["price", 300],
  ["greeks", 80],
  ["cashflows", 150],
])("so does %s at the ends of the terms' ranges", async (kind, count) => {
  const found = await outcomes(count, (seed) => checkCorner(kind, seed, BUDGET));
  expect(found.filter((one) => one === "result").length).toBeGreaterThan(count / 20);
});
