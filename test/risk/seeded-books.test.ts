// The net Greeks and the profits of seeded books, against their trades priced one by one.
import { describe, expect, it } from "vitest";
import { portfolio, price, stress } from "../../src/library.js";
import { MARKET, NAMES, NOTE } from "../support/books.js";
import { expectClose } from "../support/pricing.js";

const near = (x) => expect.closeTo(x, 5);

function randomBook(seed) {
  const between = (low, high) => low + ((high - low) * (seed = (seed * 16807) % 2147483647)) / 2147483647;
  const option = (assets, spot, more = {}) => ({
    ...{ assets, type: between(0, 1) < 0.5 ? "put" : "call", strike: spot * between(0.9, 1.1) },
    ...{ maturity: between(0.5, 2), position: Math.round(between(-100, 100)), ...more },
  });
  return [
    option("BOLT", 50),
    option("CORE, ACME", 90),
    option("ACME, BOLT", 100, { payoff: "worst", weights: [1, 2] }),
    option("CORE", 80, { type: "put", exercise: "american" }),
    { ...NOTE, assets: "BOLT", initialSpots: between(48, 52), position: 20 },
  ];
}

/** Each trade priced by itself, with its shifts as terms. */
function totalOf(book, { days = 0, rateShift = 0, ...byName } = {}) {
  const results = book.map((trade) => {
    const of = (shift) => trade.assets.split(", ").map((name) => byName[`${shift}[${name}]`] ?? byName[shift] ?? 0);
    const shifts = { days, rateShift, spotShift: of("spotShift"), volShift: of("volShift") };
    return price({ ...MARKET, ...trade, ...shifts });
  });
  const sum = (of) => results.reduce((total, result, k) => total + of(result, book[k].position), 0);
  return { value: sum(({ price }, n) => n * price), error: sum(({ error }, n) => Math.abs(n) * error) };
}

describe.each([7_001, 52_003])("the seeded book %i", (seed) => {
  const book = randomBook(seed);
  const base = totalOf(book);

  it("has the net Greeks of its bumped total", () => {
    const net = portfolio(book, MARKET);
    const both = (name, by) => [by, -by].map((shift) => totalOf(book, { [name]: shift }).value);
    const slope = (name, by) => both(name, by).reduce((up, down) => (up - down) / (2 * by));
    const bySpot = NAMES.slice(0, 3).map((name) => both(`spotShift[${name}]`, 0.02));
    const of = (greek) => net.assets.map((one) => one[greek]);
    expect(net).toMatchObject({ value: near(base.value), error: near(base.error), trades: 5, warnings: [] });
    expect(of("name")).toEqual(NAMES.slice(0, 3));
    expectClose(of("cashDelta"), bySpot.map(([up, down]) => (up - down) / 0.04), 5e-3); // prettier-ignore
    expectClose(of("delta"), bySpot.map(([up, down], i) => (up - down) / 0.04 / MARKET.spots[i]), 5e-3); // prettier-ignore
    expectClose(of("gamma"), bySpot.map(([up, down], i) => (up + down - 2 * base.value) / (0.02 * MARKET.spots[i]) ** 2), 3e-2); // prettier-ignore
    expectClose(of("vega"), of("name").map((name) => slope(`volShift[${name}]`, 0.01)), 5e-3); // prettier-ignore
    expectClose(net.rho, slope("rateShift", 0.005), 1e-2);
    expectClose(net.theta, 365 * (totalOf(book, { days: 1 }).value - base.value), 3e-2);
  });

  it("has the profits of its trades priced one by one", () => {
    const scenarios = [{ spotShift: -0.3, volShift: 0.15 }, { spotShift: 0.02, "spotShift[BOLT]": -0.1, rateShift: 0.01, days: 30 }]; // prettier-ignore
    stress(scenarios, book, MARKET).forEach(({ profit, error }, k) => {
      const moved = totalOf(book, scenarios[k]);
      expect(Math.abs(profit - (moved.value - base.value))).toBeLessThanOrEqual(error + 1e-9);
      expect(error).toBeLessThan(3 * (moved.error + base.error) + 1e-9);
    });
  });
});
