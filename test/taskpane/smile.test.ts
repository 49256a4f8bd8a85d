// What the Smile tab finds in a selection, and the numbers that it draws.
import { expect, test } from "vitest";
import { surfaceReport } from "../../src/pricing/surface-report.js";
import { parseAddress } from "../../taskpane/sheet/address.js";
import { expiryLabel } from "../../taskpane/smile/labels.js";
import { marketOf, sourceOf } from "../../taskpane/smile/source.js";

const grid = (...rows) => [["expiry", "80%", "90%", "100%", "110%", "120%"], ...rows];
const flat = (time, vol) => [time, vol, vol, vol, vol, vol];

test("with no skew, local volatility is the forward volatility, of the asset that was asked for", () => {
  const terms = {
    spots: [100, 40],
    rate: 0.03,
    dividends: [0, 0.05],
    vols: 0.5,
    "volSurface[2]": grid(flat(1, 0.2), flat(2, 0.3)),
  };
  const { asset, counts, spot, local, smiles } = surfaceReport({ terms });
  expect([asset, counts, spot]).toEqual([1, [1, 10], 40]);
  expect([local.shares[0], local.shares.at(-1)]).toEqual([expect.closeTo(0.8), expect.closeTo(1.2)]);
  expect(local.vols).toEqual(
    [0.2, Math.sqrt(2 * 0.09 - 0.04)].map((vol) => local.shares.map(() => expect.closeTo(vol, 3))),
  );
  expect(smiles[1].curve.map(([, vol]) => vol)).toEqual(smiles[1].curve.map(() => expect.closeTo(0.3, 4)));
  expect(surfaceReport({ terms, asset: 0 }).smiles[0].quotes).toEqual([
    { strike: 100, vol: 0.5, fitted: expect.closeTo(0.5, 4) },
  ]);
});

test("a lone spike and a calendar arbitrage are marked, and sound quotes are not", () => {
  const volSurface = grid([0.5, 0.2, 0.3, 0.2, 0.2, 0.2], flat(1, 0.2), flat(1.1, 0.17));
  const { smiles } = surfaceReport({ terms: { spots: 100, rate: 0, volSurface } });
  expect(smiles[0].quotes.map(({ mark }) => mark)).toEqual([undefined, "spike", undefined, undefined, undefined]);
  // Total variance cannot fall, so the fit is at least 0.2 / √1.1.
  expect(smiles[2].quotes[2].mark).toBe("miss");
  expect(smiles[2].quotes[2].fitted).toBeGreaterThan(0.19);
});

const QUOTES = grid(flat("6M", 0.2), flat("1Y", 0.25));
const MARKET = [["Spot", 50], ["Rate", 0.01], ["Volatility", 0.4]]; // prettier-ignore

/** A workbook with these ranges selected. */
function selecting(ranges) {
  const areas = Object.keys(ranges).map((address) => parseAddress(address, "Data"));
  return {
    selection: async () => areas,
    usedArea: async () => parseAddress("A1:Z99", "Data"),
    read: async ({ row }) => ({ values: Object.values(ranges)[areas.findIndex((area) => area.row === row)] }),
  };
}

test.each([
  ["a bare grid takes the typed market", { "A1:F3": QUOTES }, `"volSurface", $A$1:$F$3, "spot", 50, "rate", 1%`],
  [
    "a grid follows a market selected after it",
    { "A1:F3": QUOTES, "A7:B9": MARKET },
    `$A$7:$B$9, "volSurface", $A$1:$F$3`,
  ],
])("%s", async (_, ranges, items) => {
  const source = await sourceOf(selecting(ranges), { state: "other" }, { spot: "50", rate: "1%", dividends: "" });
  expect(source.items).toBe(items);
  const { smiles, spot } = surfaceReport(marketOf(source));
  expect([spot, ...smiles.map(({ time, quotes }) => [expiryLabel(time), quotes[0].strike, quotes[0].vol])]).toEqual([
    50,
    ["6M", 40, 0.2],
    ["1Y", 40, 0.25],
  ]);
});

test("cells with no surface give none", async () => {
  expect(await sourceOf(selecting({ "A7:B9": MARKET }), { state: "other" }, {})).toBeUndefined();
});

test("a formula's surface is found even where later terms override it, and is then said to be", async () => {
  const of = async (...more) => {
    const args = [[MARKET, [["volSurface"]], QUOTES, ...more.map((cell) => [[cell]])]];
    const selection = {
      state: "priced",
      cell: { address: "Data!A1", formula: "=SGPRICE(M, S)" },
      outcomes: [{ call: { id: "SGPRICE", args } }],
    };
    const market = marketOf(await sourceOf(undefined, selection, {}));
    return [market.isOverridden, surfaceReport(market).counts];
  };
  expect(await of("days", 30)).toEqual([false, [10]]);
  expect(await of("vols", 0.3)).toEqual([true, [10]]);
  expect(await of("model", "heston", "v0", 0.04)).toEqual([true, [10]]);
});
