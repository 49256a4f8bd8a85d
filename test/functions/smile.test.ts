// SGVOL and SGCALIBRATE, from their cells.
import { describe, expect, it } from "vitest";
import { tradeOfOption, tradeOfTerms } from "../../functions/calls.js";
import { calibrationOfCall, volsOfCall } from "../../functions/smile-calls.js";
import { calibrationSheet } from "../../src/calibration/result.js";
import { price } from "../../src/library.js";
import { pad, withBlanks } from "../support/cells.js";
import { fourier, fxEuropean } from "../support/factor-oracles.js";
import { blackScholes } from "../support/oracles.js";
import { expectClose } from "../support/pricing.js";
import { here, items } from "../support/risk.js";
import { impliedVol, surfaceOf } from "../support/smiles.js";

const MARKET = { spots: [4000], rate: 0.03 };
const HESTON = { ...MARKET, model: "heston", v0: 0.05, kappa: 2, theta: 0.07, xi: 0.6, rho: -0.6 };
const [EXPIRIES, STRIKES] = [[0.25, 1, 2], [3200, 3600, 4000, 4400, 4800]]; // prettier-ignore
const QUOTES = surfaceOf(HESTON, fourier, EXPIRIES, STRIKES);
const VOLS = QUOTES.slice(1).map((row) => row.slice(1));
const block = (rows) => withBlanks(pad(rows), 0);
const SHEET = block([["Market"], ["spots", 4000], ["rate", 0.03], ["sticky", "strike"], ...QUOTES.map((row, i) => [i ? "" : "volSurface", ...row])]); // prettier-ignore
const CALL = { type: "call", strike: 3900, maturity: 1.5 };

const down = (list) => list.map((cell) => [cell]);
const vols = (strikes, expiries, terms = HESTON) => volsOfCall([strikes, expiries, items(terms)], here);

describe("SGVOL", () => {
  it("is laid out as its strikes and expiries are", async () => {
    const turned = STRIKES.map((_, k) => VOLS.map((row) => row[k]));
    const cases = [
      [[STRIKES], down(EXPIRIES), VOLS],
      [down(STRIKES), [EXPIRIES], turned],
      [[STRIKES], [EXPIRIES], VOLS],
      [down(STRIKES), [[1]], down(VOLS[1])],
      [down(STRIKES.slice(0, 3)), down(EXPIRIES), down(VOLS.map((row, k) => row[k]))],
    ];
    for (const [strikes, expiries, expected] of cases) {
      const found = await vols(strikes, expiries);
      expect(found.map(({ length }) => length)).toEqual(expected.map(({ length }) => length));
      expectClose(found, expected, 1e-7);
    }
  });

  it.each([
    [["90%", " 110 %"], "1Y"],
    [[0.9, 1.1], "12M"],
    [[90, 110], "2027-03-15"],
    [["3600", "110%"], 46461],
  ])("reads the strikes %j and the expiry %s", async (strikes, expiry) => {
    const found = await vols([strikes], [[expiry]], { ...HESTON, ...CALL, valuationDate: "2026-03-15" });
    expectClose(found, [VOLS[1][1], VOLS[1][3]], 1e-7);
  });

  it("takes strikes near a spot of 1 for prices", async () => {
    expectClose(await vols([[0.99, 1.21]], [[1]], { ...HESTON, spots: [1.1] }), [VOLS[1][1], VOLS[1][3]], 1e-7);
  });

  it("takes ATM for the spot", async () => expectClose(await vols([["atm"]], [[1]]), VOLS[1][2], 1e-7));

  it("leaves a blank blank, and fails only the cells that have no volatility", async () => {
    const [row, past] = await vols([[3600, 0, "", 8000]], down([1, -1]), { ...HESTON, rho: -1 });
    expect(row).toEqual([expect.any(Number), "", "", expect.any(Error)]);
    expect(row[3].message).toMatch(/^strikes: the call at 8000 is worth 0 ±/);
    expect(past[0].message).toMatch(/^expiries: -1 is not after today/);
  });

  it("reaches far into the wings of a short expiry", async () => {
    const steady = { ...HESTON, theta: 0.05, xi: 0 };
    expectClose(
      await vols([[3000, 5200]], [["1D"]], steady),
      [1, 1].map(() => Math.sqrt(0.05)),
      1e-9,
    );
  });

  it("gives back the quotes of a surface", async () =>
    expectClose(await volsOfCall([[STRIKES], down(EXPIRIES), [SHEET]], here), VOLS, 5e-3));

  it("gives a lognormal asset its curve, whatever its dividends", async () => {
    const curve = [[["volCurve"]], [[1, 0.2], [3, 0.3]], [["cashDividends"]], [[0.5, 100]]]; // prettier-ignore
    const found = await volsOfCall([[[3000]], down([1, 2]), [...items(MARKET), ...curve]], here);
    expectClose(found, [0.2, Math.sqrt((0.04 + 0.27) / 4)], 1e-12);
  });

  it("goes through the grids for a model with no transform", async () => {
    const stein = { ...MARKET, model: "steinstein", y0: 0.2, kappa: 2, theta: 0.25, xi: 0.2, rho: 0 };
    expectClose(await vols([[3400]], [[1]], stein), surfaceOf(stein, fourier, [1], [3400])[1][1], 1e-3);
  });

  it("quotes an exchange rate on the forward of its two bonds", async () => {
    const rates = { rateKappa: [0.3, 0], rateTheta: [0.06, 0.01], rateVols: [0.01, 0.02] };
    const fx = { model: "fx", spots: [1.2], rate: 0.02, foreignRate: 0.04, vols: 0.1, ...rates, maturity: 3 };
    // A call with no strike is the foreign bond, and parity gives the domestic one.
    const [asset, call, put] = [["call", 1e-12], ["call", 1], ["put", 1]].map(([type, strike]) => fxEuropean({ ...fx, type, strike })); // prettier-ignore
    const carry = { spots: [1.2], rate: -Math.log(asset - call + put) / 3, dividends: -Math.log(asset / 1.2) / 3 };
    const expected = impliedVol({ ...carry, type: "put", strike: 1, maturity: 3 }, put);
    expectClose(await vols([[1.05]], [[3]], fx), expected, 2e-3);
  });

  it.each([
    [[[-5]], [[1]], {}, /^strikes: entry 1 is -5, but must be a price above 0/],
    [[[4000, "high"]], [[1]], {}, /^strikes: entry 2 is "high"/],
    [[[0]], [[1]], {}, /^strikes: is blank or 0/],
    [[[0.9, 1]], [[1]], { spots: [4] }, /^strikes: with a spot of 4, 1 may be a price or a share .* "25%" .* "100%"/],
    [[[90, 100, 110]], [[1]], { spots: [500] }, /^strikes: with a spot of 500, 100 may be .* "20%" .* "100%"/],
    [[[4000]], [[46461]], {}, /^expiries: entry 1 is 46461, which looks like a date, but there is no valuationDate/],
    [[[4000]], [["soon"]], {}, /^expiries: entry 1 is "soon"/],
    [[[4000]], [[-1]], {}, /^expiries: -1 is not after today/],
    [[[4000]], [[1]], { spots: [1, 2] }, /^spots: there are 2 assets, but a smile is that of one/],
    [[[1, 2], [3, 4]], [[1, 2, 3]], {}, /^expiries: is 1 × 3 cells and strikes is 2 × 2/], // prettier-ignore
    [[Array(101).fill(1)], down(Array(100).fill(1)), {}, /^strikes: .* 100 × 101 cells, but the limit is 10,000/],
  ])("refuses case %#", (strikes, expiries, change, message) =>
    expect(vols(strikes, expiries, { ...HESTON, ...change })).rejects.toThrow(message),
  );
});

describe("SGCALIBRATE", () => {
  const sheetOf = async (model, ...terms) => calibrationSheet(await calibrationOfCall([[[model]], terms], here));
  const priceOf = (...terms) => price(tradeOfTerms([...terms, ...items(CALL)])).price;

  it.each(["", 0, null])("gives a sheet that prices, with blanks as %j", async (blank) => {
    const sheet = await sheetOf("Heston", SHEET, ...items({ ...CALL, model: "kou" }));
    expect(sheet.map(([name]) => name).slice(1, 7)).toEqual(["model", "v0", "kappa", "theta", "xi", "rho"]);
    const fit = sheet.map((row) => row.map((cell) => (cell === "" ? blank : cell)));
    for (const terms of [[fit], [SHEET, fit], [fit, SHEET], [fit, ...items(MARKET)], [block([...SHEET, ...sheet])]])
      // prettier-ignore
      expect(priceOf(...terms)).toBeCloseTo(fourier({ ...HESTON, ...CALL }), 4);
  });

  it("lets live terms override the market of the fit, wherever they stand", async () => {
    const fit = await sheetOf("heston", SHEET, ...items({ dividends: 0.01 }));
    const live = { spots: [4200], rate: 0.02 };
    const sheet = [["spots", 4200], ["rate", 0.02]]; // prettier-ignore
    expect(tradeOfTerms([sheet, fit])).toMatchObject(live);
    expect(tradeOfTerms([sheet, fit]).dividends).toBeUndefined();
    const put = tradeOfOption("put", [[[4200]], null, [[3900]], [[1]], [[0.02]], null, [fit]]);
    for (const trade of [put, tradeOfTerms([...items(live), fit]), tradeOfTerms([fit, sheet])])
      expect(trade).toMatchObject({ ...live, dividends: 0.01 });
  });

  it.each(["heston", "kou"])("gives the same trade with the market after a fit of %s as before it", async (model) => {
    const fit = await sheetOf(model, SHEET, ...items({ dividends: 0.01, volShift: 0.01 }));
    const live = block([["vols", 0.5], ...SHEET, ["volShift", 0.01]]); // prettier-ignore
    const whatIf = items(model === "kou" ? { vols: 0.3 } : { xi: 0.3 });
    expect(tradeOfTerms([fit, live, ...whatIf])).toEqual(tradeOfTerms([live, fit, ...whatIf]));
    expect(tradeOfTerms([fit, ...whatIf, live])).toEqual(tradeOfTerms([live, fit, ...whatIf]));
    expect(tradeOfTerms([fit, live, ...items({ model: "localvol" })])).toHaveProperty("volSurface");
  });

  it("carries dates, curves with zeros, dividends and shifts in a sheet that is pasted as values", async () => {
    const rateCurve = [["6M", "0"], [2.001, 0.04]]; // prettier-ignore
    const market = items({ valuationDate: 46096, rateCurve, cashDividends: [[46000, 9], [46300, 50]], spotShift: 0.01 }); // prettier-ignore
    const fit = await sheetOf("heston", SHEET, ...market);
    expect(priceOf(fit.map((row) => row.map((cell) => cell || 0)))).toBe(priceOf(SHEET, ...market, fit));
  });

  it.each([{}, { model: "localvol" }])("keeps a currency's rate as its yield after %j", async (model) => {
    const market = [SHEET, ...items({ ...model, rate: 0.05, foreignRate: 0.02 })];
    const fit = await sheetOf("heston", ...market);
    const expected = fourier({ ...HESTON, ...CALL, rate: 0.05, dividends: 0.02 });
    for (const terms of [[fit], [...market, fit]]) expect(priceOf(...terms)).toBeCloseTo(expected, 4);
  });

  it("puts its warnings under a sheet that still prices", async () => {
    const flat = [[["volSurface"]], QUOTES.slice(0, 2).map((row, i) => row.map((cell, j) => (i && j ? 0.2 : cell)))];
    const sheet = await sheetOf("heston", SHEET, ...flat);
    expect(sheet.flat()).toContainEqual(expect.stringMatching(/^Warning on volSurface: there is one expiry/));
    const trade = tradeOfTerms([SHEET, sheet, ...items({ ...CALL, maturity: 0.25 })]);
    expect(price(trade).price).toBeCloseTo(blackScholes({ ...MARKET, ...CALL, maturity: 0.25, vols: 0.2 }), 1);
  });

  it("replaces the surface by kou's volatility, and switches market jumps off", async () => {
    const jumps = items({ marketJumpIntensity: 1, marketJumpUpProbability: 0, marketJumpUpRate: 5, marketJumpDownRate: 5 }); // prettier-ignore
    const [plain, fit] = [await sheetOf("kou", SHEET), await sheetOf("kou", SHEET, ...jumps)];
    expect(priceOf(SHEET, ...jumps, fit)).toBeCloseTo(priceOf(SHEET, plain), 8);
  });

  it("gives each named asset a column, from which a trade may pick", async () => {
    const other = { ...HESTON, v0: 0.09, rho: -0.2 };
    const list = [QUOTES, surfaceOf(other, fourier, EXPIRIES, STRIKES)].flatMap((grid, i) =>
      grid.slice(1).flatMap(([time, ...row]) => row.map((vol, k) => [i + 1, time, STRIKES[k], vol])),
    );
    const market = [
      block([["", "ACME", "BOLT"], ["spots", 4000, 4000], ["rate", 0.03], ["correlation", 0.5]]), // prettier-ignore
      ...items({ volSurface: [["asset", "expiry", "strike", "vol"], ...list] }),
    ];
    const fit = await sheetOf("heston", ...market);
    expect(fit[1]).toEqual(["", "ACME", "BOLT"]);
    expectClose(tradeOfTerms([...market, fit]).v0, [0.05, 0.09], 1e-5);
    const pick = items({ assets: "BOLT" });
    expect(priceOf(...market, fit, ...pick)).toBeCloseTo(fourier({ ...other, ...CALL }), 3);
    expect(priceOf(fit, ...pick)).toBe(priceOf(...market, fit, ...pick));
    const ofOne = await sheetOf("heston", ...market, ...pick);
    for (const held of [[], items({ assets: "ACME" })])
      expect(() => priceOf(...market, ofOne, ...held)).toThrow(
        /^model: was fitted to "BOLT", but the trade holds "ACME"/,
      );
  });

  it("does not let a model pass over a quanto in silence", async () => {
    const quanto = items({ fxVols: 0.1, fxCorrelation: 0.3 });
    const fit = await sheetOf("heston", SHEET, ...quanto);
    for (const terms of [[fit], [SHEET, ...quanto, fit], [SHEET, ...items({ model: "localvol" }), ...quanto, fit]])
      expect(() => priceOf(...terms)).toThrow(/^fxVols: applies only when model is/);
  });
});
