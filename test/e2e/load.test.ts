// A desk's load and its faults, through Microsoft's runtime and the built add-in in Chromium. bench/load.mjs times them.
import { fileURLToPath } from "node:url";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { launchBrowser } from "../../scripts/browser.mjs";
import { serve } from "../../src/cli/serve.js";
import { callAtOnce, editRapidly, openAddin } from "../support/addin-page.mjs";
import { DIST } from "../support/excel-side.mjs";
import { deskCall, endlessCall, PAST_LIMITS, priceCall, PUT } from "../support/load.mjs";
import { closedForm } from "../support/risk.js";

let server, browser, page, errors;
beforeAll(async () => {
  server = await serve({ root: fileURLToPath(DIST) });
  browser = await launchBrowser();
});
afterAll(async () => {
  await browser?.close();
  await server?.close();
});
beforeEach(async () => void ({ page, errors } = await openAddin(browser, server.url)));
afterEach(async () => {
  await page.close();
  expect(errors).toEqual([]);
});

const workers = (key) => page.evaluate((key) => globalThis.workers[key].size ?? globalThis.workers[key], key);
const kill = (count) => page.evaluate((count) => void (globalThis.workers.kills = count), count);
const failure = (message) => ({ error: "#N/A", message: expect.stringMatching(message) });
const europeanPut = (terms = {}) => expect.closeTo(closedForm({ ...PUT, ...terms }).price, 3);

test("10,000 calls at once each get their own price, or their own refusal", async () => {
  const desk = Array.from({ length: 10_000 }, (_, n) => deskCall(n));
  const results = await callAtOnce(
    page,
    desk.map(({ call }) => call),
  );
  const isRight = ({ terms, slip }, n) =>
    slip
      ? results[n].error === "#VALUE!" && results[n].message.includes(slip)
      : Math.abs(results[n] - closedForm(terms).price) < 1e-6;
  expect(desk.filter((one, n) => !isRight(one, n))).toEqual([]);
});

test("after 100 rapid edits the last values are right, and the work for the others has stopped", async () => {
  const versions = Array.from({ length: 99 }, (_, n) => [90, 100, 110].map((strike) => endlessCall(strike + n / 100)));
  // With no dividend, an American call is worth the European.
  const calls = [90, 100, 110].map((strike) => ({ type: "call", strike }));
  versions.push(calls.map((terms) => priceCall({ ...PUT, ...terms, exercise: "american" })));
  const { results } = await editRapidly(page, versions, 10);
  expect(results.pop()).toEqual(calls.map((terms) => expect.closeTo(closedForm({ ...PUT, ...terms }).price, 2)));
  expect(results.flat()).toEqual(Array(3 * 99).fill(failure("cancelled")));
  await expect.poll(() => workers("busy")).toBe(0);
});

describe("when workers are killed in mid-job", () => {
  // Hard enough to be shared out in chunks, which is when a worker is killed.
  const trade = { ...PUT, spots: [90, 95, 100, 105, 110], vols: 0.4, correlation: 0.4, exercise: "american" };

  test("the work is redone, to the same bits", async () => {
    const other = await openAddin(browser, server.url);
    const [undisturbed] = await callAtOnce(other.page, [priceCall(trade)]);
    await other.page.close();
    await kill(2);
    expect(await callAtOnce(page, [priceCall(trade), priceCall(PUT)])).toEqual([undisturbed, europeanPut()]);
    expect([typeof undisturbed, await workers("killed")]).toEqual(["number", 2]);
  });

  test("every time, the cell says so, other cells are priced, and the failure is not remembered", async () => {
    await kill(1000);
    expect(await callAtOnce(page, [priceCall(trade), priceCall(PUT)])).toEqual([
      failure("A worker stopped on this calculation 3 times: the browser ended it"),
      europeanPut(),
    ]);
    await kill(0);
    expect(await callAtOnce(page, [priceCall(trade)])).toEqual([expect.any(Number)]);
  });
});

test.each([
  ["missing", { status: 404 }],
  ["broken", { contentType: "text/javascript", body: "this is no script" }],
])("when the worker's script is %s every cell says so, and the next call tries again", async (_, response) => {
  const scripts = /\/chunk-/;
  await page.route(scripts, (route) => route.fulfill(response));
  const book = ["SGBOOK", [[["strike"], [100]], priceCall(PUT)[1][0]]];
  const [price, [, row]] = await callAtOnce(page, [priceCall(PUT), book]);
  expect(price).toEqual(failure("No worker could be started in 3 attempts"));
  expect(row.at(-1)).toMatch("No worker could be started");
  await page.unroute(scripts);
  expect(await callAtOnce(page, [priceCall(PUT)])).toEqual([europeanPut()]);
});

const ASIAN = { ...PUT, averageTimes: 1 };
const SMILE = ["SGVOL", [[[100]], [[1]], priceCall(PUT)[1][0]]];

test.each([
  ["missing", (route) => route.fulfill({ status: 404 })],
  ["broken", (route) => route.fulfill({ contentType: "text/javascript", body: "this is no script" })],
])("when code that is fetched later is %s, only its cells fail, and the next call tries again", async (_, answer) => {
  const scripts = /\/chunk-later-(engines|data)/;
  const calls = [priceCall(ASIAN), SMILE, priceCall(PUT)];
  await page.context().route(scripts, answer);
  const unfetched = failure("could not be fetched");
  expect(await callAtOnce(page, calls)).toEqual([unfetched, unfetched, europeanPut()]);
  await page.context().unroute(scripts);
  expect(await callAtOnce(page, calls)).toEqual([europeanPut(), [[expect.closeTo(0.2, 6)]], europeanPut()]);
});

test("a book's risk and its stress test keep their bits when workers are killed", async () => {
  const note = { ...PUT, type: "note", spots: [90, 95, 100, 105], correlation: 0.4, strike: 1, knockIn: 0.6 };
  const terms = priceCall({ ...note, barrierTimes: "weekly", observationTimes: "quarterly", level: 3 })[1][0];
  const book = [["coupon"], [0.01], [0.02]];
  const calls = [
    ["SGPORTFOLIO", [book, terms]],
    ["SGSTRESS", [[["spotShift"], [-0.1]], book, terms]],
  ];
  const other = await openAddin(browser, server.url);
  const undisturbed = await callAtOnce(other.page, calls);
  await other.page.close();
  await kill(2);
  expect(await callAtOnce(page, calls)).toEqual(undisturbed);
  expect([typeof undisturbed[0][0][1], typeof undisturbed[1][1][0], await workers("killed")]).toEqual([
    "number",
    "number",
    2,
  ]);
});

test("input past each stated limit is refused with that limit", async () => {
  const results = await callAtOnce(
    page,
    PAST_LIMITS.map(([, call]) => call),
  );
  expect(PAST_LIMITS.map(([what], i) => [what, results[i]])).toEqual(
    PAST_LIMITS.map(([what, , limit]) => [what, { error: "#VALUE!", message: expect.stringContaining(limit) }]),
  );
});
