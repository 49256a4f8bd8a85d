import { describe, expect, it } from "vitest";
import { answer, solve } from "../../src/pricing/run.js";
import { BrownianBridge } from "../../src/engines/paths/bridge.js";
import { LANES, PLAIN_LOOPS } from "../../src/engines/paths/loops.js";
import { PathsScheme } from "../../src/engines/paths/scheme.js";
import { withSimdLoops } from "../../src/engines/paths/simd.js";
import { solverOn } from "../../src/engines/paths/solve.js";
import { greeks, price } from "../../src/library.js";
import { dot } from "../../src/math/vectors.js";
import { PATHS } from "../../src/pricing/engines/paths.js";
import { displacedSurface } from "../support/displaced.js";
import { blackScholesBarrier, fourier } from "../support/factor-oracles.js";
import { mellinPrice } from "../support/mellin.js";
import { blackScholes, normal } from "../support/oracles.js";
import {
  geometricBarrier,
  geometricBarrierPrice,
  noTouch,
  noTouchPrice,
  shortNote,
  shortNotePrice,
} from "../support/path-trades.js";
import { expectClose, expectEveryLevel } from "../support/pricing.js";
import { stulz } from "../support/rainbows.js";
import { resolved } from "../support/resolved.js";
import { rippledNote } from "../support/smile-path-trades.js";
import { seeds } from "../support/trades.js";

const CONTRACT = { type: "call", spots: [100], strike: 100, maturity: 1, rate: 0.03 };
const ONE = { ...CONTRACT, vols: 0.25 };
const TWO = { ...ONE, spots: [100, 95], vols: [0.2, 0.3], correlation: 0.4 };
const HESTON = { ...CONTRACT, model: "heston", v0: 0.04, kappa: 1.5, theta: 0.05, xi: 0.6, rho: -0.7 };
const KOU = { ...ONE, model: "kou", jumpIntensity: 1, jumpUpProbability: 0.3, jumpUpRate: 10, jumpDownRate: 5 };
const UP_OUT = { ...ONE, barrierType: "up-out", barrier: 130 };
const byPaths = (trade, level = 2) => price({ ...trade, method: "paths", level });

it("bridges independent normals into independent increments", () => {
  const times = [0, 0.01, 0.3, 0.35, 0.8, 1, 2];
  const isKey = times.map((time) => time === 0.3);
  const bridge = new BrownianBridge(times, isKey, 1, PLAIN_LOOPS);
  const columns = seeds(6).map((j) => {
    const increments = new Float64Array(6 * LANES);
    bridge.build(increments.with(j * LANES + 3, 1), 0, increments);
    return increments;
  });
  columns.forEach((a, i) => columns.forEach((b, j) => expect(dot(a, b)).toBeCloseTo(Number(i === j), 12)));
});

describe("every level covers the price of", () => {
  const spread = { ...TWO, weights: [1, -1], strike: 0 };
  const exchange = (vols) => blackScholes({ ...ONE, strike: 95, rate: 0, vols });
  const far = { ...TWO, payoff: "worst", strike: 300, correlation: -0.5 };
  it.each([
    ["a call on the worst", { ...TWO, payoff: "worst" }, stulz],
    ["a put on the best", { ...TWO, type: "put", payoff: "best" }, stulz],
    ["a call that no path reaches", far, stulz],
    ["an exchange", spread, () => exchange(Math.sqrt(0.082))],
    ["an exchange with no lifting factor", { ...spread, correlation: 1 }, () => exchange(0.1)],
    ["a Heston call", HESTON, fourier],
    [
      "a Heston call on one of two",
      { ...HESTON, spots: [100, 90], weights: [1, 0], correlation: 0.7 },
      () => fourier(HESTON),
    ],
    ["a Kou call", KOU, mellinPrice],
    ["a continuous knock-out", UP_OUT, blackScholesBarrier],
    ["a barrier on a geometric basket", geometricBarrier(3), geometricBarrierPrice],
    ["a no-touch on two assets", noTouch(1), noTouchPrice],
  ])("%s", (_, trade, truth) => expectEveryLevel(byPaths(trade), truth(trade), 0, 3e-2));

  it.each(seeds(3))("note %i", (seed) =>
    expectEveryLevel(byPaths(shortNote(seed)), shortNotePrice(shortNote(seed), 12), 0.01, 4e-3),
  );

  // Haug (2007), The Complete Guide to Option Pricing Formulas, Table 4-13.
  it.each([
    ["down-out", 95, 9.0246],
    ["up-out", 105, 2.6789],
    ["down-in", 95, 7.7627],
  ])("a %s with a rebate", (barrierType, barrier, expected) => {
    const trade = { ...ONE, strike: 90, maturity: 0.5, rate: 0.08, dividends: 0.04, barrierType, barrier, rebate: 3 };
    expectEveryLevel(byPaths(trade), expected, 1e-4, 2e-4);
  });

  it("an average that is sure to pay, with dividends in escrow", () => {
    const trade = { ...ONE, rate: 0, strike: 1, averageTimes: [0.5, 1], cashDividends: [[0.75, 10]] };
    expectEveryLevel(byPaths(trade), (100 + 90) / 2 - 1, 0, 1e-3);
  });
});

it("gives a job the same bits whatever is solved before it", () => {
  const scheme = new PathsScheme(
    resolved({ ...KOU, spots: [100, 95], correlation: 0.4, averageTimes: "daily", maturity: 1.1 }),
  );
  const [first, second] = scheme.plan(false).jobs;
  expect(solve(structuredClone(scheme.problem), [second])[0]).toEqual(solve(scheme.problem, [first, second])[1]);
});

describe("WebAssembly", () => {
  const note = { ...shortNote(0), initialSpots: undefined, correlation: 0.3, barrierTimes: "monthly" };
  const volSurface = displacedSurface([0.2, 0.3, 0.25], () => 100, 1, [0.2, 1]);
  const smile = { ...UP_OUT, spots: [100, 100, 100], correlation: 0.3, payoff: "best", vols: undefined, volSurface };
  const job = { scramble: 3, first: 5, end: 18, cost: 0 };

  it.each([
    ["a note on five", { ...note, spots: Array(5).fill(100) }],
    ["the same on tilted draws", { ...note, spots: Array(5).fill(100) }, { tilt: 0.8 }],
    ["a note on the best of four", { ...note, spots: Array(4).fill(100), payoff: "best" }],
    ["a Heston barrier", { ...HESTON, spots: [100, 95, 90], correlation: 0.5, barrierType: "down-in", barrier: 80 }],
    ["a daily average with jumps", { ...KOU, averageTimes: "daily", maturity: 2.1 }],
    ["a barrier on a smile", smile],
    ["a note on smiles, by strata and curves", { ...rippledNote(1, 3), barrierTimes: "monthly" }],
    ["a curve of more nodes", { ...smile, barrierTimes: "monthly" }, { nodes: 7, placing: "shifted" }],
    ["a barrier on a smile through a window", smile, { factor: [1, 0, 0], open: 0.2 }],
  ])("has the same bits as the plain loops for %s", (_, trade, more = {}) => {
    const { problem } = new PathsScheme(resolved(trade));
    const on = (loops) => solverOn({ ...problem, frame: { ...problem.frame, ...more } }, loops)(job);
    expect(on(PLAIN_LOOPS)[0]).toBeGreaterThan(0);
    expect(withSimdLoops(on).built).toEqual(on(PLAIN_LOOPS));
  });

  it("makes a problem's arrays again once another has taken the memory", () => {
    const { problem } = new PathsScheme(resolved({ ...note, spots: [100, 100] }));
    const before = solve(problem, [job]);
    expect(withSimdLoops((loops) => [loops.floats(2e6), loops.floats(1e7)])).toBeUndefined();
    withSimdLoops((loops) => loops.floats(2e6).fill(1));
    expect(solve(problem, [job])).toEqual(before);
  });
});

it("has the Greeks of a knock-out beside its barrier", () => {
  const trade = { ...UP_OUT, spots: [129.9] };
  const found = greeks({ ...trade, method: "paths", level: 4 });
  const slope = (at) =>
    (blackScholesBarrier({ ...trade, ...at(1e-4) }) - blackScholesBarrier({ ...trade, ...at(-1e-4) })) / 2e-4;
  expectClose(
    found.delta,
    slope((h) => ({ spots: [129.9 + h] })),
    2e-2,
  );
  expectClose(
    found.vega,
    slope((h) => ({ vols: 0.25 + h })),
    5e-2,
  );
});

it("splits a note's price into its expected flows", () => {
  const note = {
    ...shortNote(0),
    spots: [100],
    observationTimes: [0.1, 0.2, shortNote(0).maturity],
    barrierTimes: "maturity",
  };
  const scheme = new PathsScheme(resolved(note));
  const found = scheme.absorb(answer({ jobs: scheme.plan(false).jobs, problem: scheme.problem }).values);
  const rule = PATHS.outcomes(resolved(note), scheme);
  const { dates } = rule.read(answer(rule).values);
  expect(dates.reduce((total, { value }) => total + value, 0)).toBeCloseTo(found.price, 9);
  const drift = note.rate - note.dividends - note.vols ** 2 / 2;
  expect(dates[0].callChance).toBeCloseTo(normal((drift * Math.sqrt(0.1)) / note.vols), 2);
});

it("refuses at once the Greeks that it cannot afford", () => {
  const trade = resolved({
    ...shortNote(0),
    spots: Array(20).fill(100),
    initialSpots: undefined,
    correlation: 0.5,
    barrierTimes: "daily",
  });
  expect(() => [...PATHS.greekRules(trade, new PathsScheme(trade))]).toThrow(
    /^spots: the Greeks of 20 assets on \d+ time steps/,
  );
});

it("settles for 1e-3 only where it is alone, and the payoff or the model jumps", () => {
  const settled = (trade, isAlone) => PATHS.settlesFor(resolved(trade), isAlone);
  expect([settled(UP_OUT, true), settled(KOU, true)]).toEqual([1e-3, 1e-3]);
  expect([settled(UP_OUT, false), settled(HESTON, true)]).toEqual([1e-4, 1e-4]);
});
