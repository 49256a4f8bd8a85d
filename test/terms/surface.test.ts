import { describe, expect, it } from "vitest";
import { tradeOfOption, tradeOfTerms } from "../../functions/calls.js";
import { readItems } from "../../src/cells/items.js";
import { bookOfObjects, entriesOf } from "../../src/risk/book-objects.js";
import { Scenarios } from "../../src/risk/scenario.js";
import { requireVariable } from "../../src/risk/variable.js";
import { validate } from "../../src/terms/validate.js";

const OPTION = { type: "put", strike: 100, maturity: 1, rate: 0.02 };
const ONE = { ...OPTION, spots: [100] };
const TWO = { ...OPTION, spots: [100, 50], names: ["AAPL", "MSFT"], correlation: 0.5 };
const TODAY = 46_377; // 2026-12-21

const turned = (rows) => rows[0].map((_, j) => rows.map((row) => row[j]));
/** Each asset's quotes, as rows of time, strike and volatility. */
const quotesOf = (trade) =>
  validate(trade).quotes?.map(({ smiles }) =>
    smiles.flatMap(({ time, strikes, vols }) =>
      strikes.map((strike, j) => [time, strike, vols[j]].map((x) => Number(x.toPrecision(10)))),
    ),
  );
const read = (volSurface, more = {}) => quotesOf({ ...ONE, volSurface, ...more })[0];
const warningsOf = (volSurface, more = {}) => validate({ ...ONE, volSurface, ...more }).misreadings.join(" ");

const VOLS = [
  [0.25, 0.2, 0.18],
  [0.24, 0.21, 0.19],
];
const grid = (corner, strikes, times = [0.5, 2], vols = VOLS) => [
  [corner, ...strikes],
  ...times.map((time, i) => [time, ...vols[i]]),
];
const quotes = (strikes, times = [0.5, 2]) =>
  times.flatMap((time, i) => strikes.map((strike, j) => [time, strike, VOLS[i][j]]));
const GRID = grid("expiry", [90, 100, 110]);
const QUOTES = quotes([90, 100, 110]);
const LIST = [["expiry", "strike", "vol"], ...QUOTES];
const SMALL = grid(null, [45, 50, 55]);
const SMALL_QUOTES = quotes([45, 50, 55]);

describe("every layout of the same quotes", () => {
  let state = 16;
  const random = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  const any = (list) => list[Math.floor(random() * list.length)];
  const shuffled = (list) =>
    list
      .map((one) => [random(), one])
      .sort((a, b) => a[0] - b[0])
      .map(([, one]) => one);
  const some = (list, always) => list.filter((one) => always.includes(one) || random() < 0.6);
  const tidy = (x) => Number(x.toPrecision(10));

  function made() {
    const spot = any([0.0067, 3.2, 12.5, 48, 100, 590, 4500, 46_500]);
    const shares = some([0.5, 0.7, 0.8, 0.9, 0.95, 1, 1.05, 1.1, 1.2, 1.5], [0.9, 1, 1.1]);
    const days = some([7, 30, 91, 182, 365, 548, 730, 1826], [91, 730]);
    const vols = days.map((day) =>
      shares.map((share) =>
        share !== 1 && day !== 730 && random() < 0.2 ? null : tidy(Math.round(1000 + 4000 * random()) / 1e4),
      ),
    );
    const expected = days.flatMap((day, i) =>
      shares.flatMap((share, j) => (vols[i][j] ? [[day / 365, share * spot, vols[i][j]].map(tidy)] : [])),
    );
    const time = any([
      (day) => day / 365,
      (day) => `${day}D`,
      (day) => TODAY + day,
      (day) => new Date(Date.UTC(2026, 11, 21 + day)).toISOString().slice(0, 10),
    ]);
    const [strikeLabel, strike] = any([
      ["strike", (share) => tidy(share * spot)],
      ["strike", (share) => String(tidy(share * spot))],
      ["strike", (share) => `${tidy(100 * share)}%`],
      ["strike", (share) => share],
      ["strike", (share) => (share === 1 ? "ATM" : `ATM${share > 1 ? "+" : ""}${tidy(100 * (share - 1))}%`)],
      ["strike", (share) => tidy(share - 1)],
      ["moneyness", (share) => tidy(100 * share)],
    ]);
    const [volLabel, vol] = any([
      ["vol", (x) => x],
      ["Implied Vol", (x) => `${tidy(100 * x)}%`],
      ["IV (%)", (x) => tidy(100 * x)],
      ["Vol %", (x) => x],
    ]);
    const cell = (x) => (x ? vol(x) : any([null, 0, "", "-", "N/A", "#N/A", "#DIV/0!"]));
    let rows;
    if (random() < 0.5) {
      const order = shuffled([0, 1, 2, 3]);
      const body = days.flatMap((day, i) => shares.map((share, j) => [time(day), strike(share), cell(vols[i][j]), 12]));
      rows = [
        [any(["expiry", "Maturity", "T"]), strikeLabel, volLabel, "Open interest"],
        ...shuffled([...body, body[0]]),
      ].map((row) => order.map((j) => row[j]));
    } else {
      const corner = strikeLabel === "strike" ? any([null, 0, "expiry", "strike"]) : strikeLabel;
      rows = [[corner, ...shares.map(strike)], ...shuffled(days.map((day, i) => [time(day), ...vols[i].map(cell)]))];
      if (random() < 0.5) rows = turned(rows);
      if (volLabel.includes("%") || random() < 0.3) rows.unshift([volLabel]);
    }
    return { terms: { ...OPTION, spots: spot, valuationDate: TODAY }, rows, expected };
  }

  it("gives the same smiles, in the library, as an argument and in a term sheet", () => {
    for (let k = 0; k < 200; k++) {
      const { terms, rows, expected } = made();
      const [above, below] = [Object.entries(terms).slice(2), Object.entries(terms).slice(0, 2)];
      const trades = [
        { ...terms, volSurface: rows },
        tradeOfTerms([Object.entries(terms), [["volSurface"]], rows]),
        tradeOfTerms([[...above, ...rows.map((row, i) => [i === 0 ? "volSurface" : 0, ...row]), ...below]]),
        tradeOfTerms([[...above, ["Vol surface"], ...rows, ...below]]),
      ];
      trades.forEach((trade, way) => {
        const outcome = () => {
          try {
            return quotesOf(trade)[0];
          } catch (error) {
            return error.message;
          }
        };
        expect(outcome(), `${way} ${terms.spots} ${JSON.stringify(rows)}`).toEqual(expected);
      });
    }
  });
});

describe("a grid", () => {
  it.each([
    ["without its corner", [[90, 100, 110], ...GRID.slice(1)]],
    ["with the spot in its corner", grid(100, [90, 100, 110])],
    ["under titles", [["SPX implied volatility"], ["Spot", 100, "As of", "2026-12-21"], [], ...GRID, ["Source: desk"]]],
    ["in months", grid("Tenor (months)", [90, 100, 110], [6, 24])],
    ["in days, across", turned(grid("Days to expiry", [90, 100, 110], [182.5, 730]))],
    ["with offsets", grid(null, ["-10%", "ATM", "+10%"])],
    ["with ATM among prices", grid(null, [90, "ATM", 110])],
    [
      "with a column of ATM and one of forwards",
      GRID.map((row, i) => [row[0], i ? 101 : "Fwd", ...row.slice(1), i ? 0.3 : "ATM"]),
    ],
    ["with a past and a repeated row", [...GRID, GRID[1], [-0.1, 0.5, 0.5, 0.5]]],
    ["as text", "90 100 110; 6M 25% 20% 18%; 2Y 24% 21% 19%"],
    ["as the lines of a file", ",90,100,110\r\n6M,0.25,0.2,0.18\r\n2Y,0.24,0.21,0.19\r\n"],
  ])("is read %s", (_, surface) => expect(read(surface)).toEqual(QUOTES));

  it("takes a vendor's strikes and dates over the percentages and tenors beside them", () => {
    const vendor = [
      [null, null, null, 0.9, 1, 1.1],
      ["Expiry", "Exp Date", "ImpFwd", 4059, 4510, 4961],
      ["6M", "18 Jun 2027", 4550, ...VOLS[0]],
      ["2Y", "15 Dec 2028", 4700, ...VOLS[1]],
    ];
    const expected = quotes(
      [4059, 4510, 4961],
      [179 / 365, 725 / 365].map((x) => Number(x.toPrecision(10))),
    );
    for (const surface of [vendor, turned(vendor)]) {
      expect(read(surface, { spots: 4500, valuationDate: TODAY })).toEqual(expected);
      expect(read(surface, { spots: 4500 })).toEqual(quotes([4059, 4510, 4961]));
    }
  });

  it("turns shares of the forward into strikes", () => {
    const expected = quotes([0.9, 1, 1.1]).map(([time, share, vol]) => [
      time,
      expect.closeTo(100 * share * Math.exp(0.02 * time), 6),
      vol,
    ]);
    expect(read(grid("Forward moneyness", [90, 100, 110]))).toEqual(expected);
    expect(read(grid("K/F", [0.9, 1, 1.1]))).toEqual(expected);
  });

  it("reads strikes near 1 as the header says", () => {
    expect(read(grid("strike price", [0.9, 1, 1.1], ["6M", "2Y"]), { spots: 1.05 })).toEqual(quotes([0.9, 1, 1.1]));
    expect(read(grid("moneyness", [0.9, 1, 1.1]), { spots: 1.05 })).toEqual(quotes([0.945, 1.05, 1.155]));
    expect(read(grid("expiry", [1.02, 1.08, 1.14]), { spots: 1.08 })).toEqual(quotes([1.02, 1.08, 1.14]));
    expect(read(turned(grid("strike \\ expiry", [3, 5, 7])), { spots: 5 })).toEqual(quotes([3, 5, 7]));
  });

  it("tells dates from strikes on an index whose level is that of a date", () => {
    const [dates, times] = [
      [TODAY + 73, TODAY + 146],
      [0.2, 0.4],
    ];
    const dow = { spots: 46_500, valuationDate: TODAY };
    for (const surface of [grid("strike", [0.9, 1, 1.1], dates), grid(null, [41_850, 46_500, 51_150], dates)]) {
      for (const rows of [surface, turned(surface)])
        expect(read(rows, dow)).toEqual(quotes([41_850, 46_500, 51_150], times));
    }
  });

  it("settles the order of a date's fields from the whole surface", () => {
    const dated = grid(null, [90, 100, 110], ["03/06/2027", "21/12/2027"]);
    expect(read([dated], { valuationDate: TODAY })[0][0]).toBeCloseTo(164 / 365, 9);
  });

  it("joins expiries that are one, rounded in two ways", () => {
    expect(read([LIST[0], ["1M", 90, 0.25], [0.0833, 100, 0.2]]).map(([time]) => time)).toEqual([0.0833, 0.0833]);
  });

  it.each([
    [
      grid(null, [90, 100, 110]),
      { spots: 4500 },
      /may be prices or percentages of the spot, 4500. Put strike price or moneyness/,
    ],
    [grid("Vol %", [90, 100, 110], ["6M", "2Y"]), { spots: 4500 }, /may be prices or percentages/],
    [grid(null, [0.9, 1, 1.1], ["6M", "2Y"]), { spots: 1.05 }, /may be prices or shares of the spot/],
    [grid(null, [3, 5, 7]), { spots: 5 }, /either edge may be the expiries/],
    [grid(null, [4, 5, 6]), { spots: 500 }, /either edge may be the expiries/],
    [
      grid("expiry", [4, 5, 6]),
      { spots: 700 },
      /strikes are 4 to 6, but the spot is 700. Check that it is this asset's/,
    ],
    [grid(null, [46_410, 46_510, 46_610], [46_468, 46_559]), { spots: 46_500, valuationDate: TODAY }, /either edge/],
    [grid(null, [450, 500, 550]), { spots: 5 }, /pence or cents/],
    [grid(null, ["25DP", "ATM", "25DC"], ["6M", "2Y"]), {}, /by delta/],
    [grid(null, ["25D", "ATM", "25D"], ["6M", "2Y"]), {}, /by delta/],
    [grid("Delta", [25, 50, 75]), { spots: 50 }, /by delta/],
    [grid(null, [0.25, 0.5, 0.75], ["6M", "2Y"]), {}, /by delta/],
    [grid("Log-moneyness", [-0.1, 0, 0.1]), {}, /log-moneyness/],
    [grid("ln(K/F)", [-0.1, 0, 0.1]), {}, /log-moneyness/],
    [grid(null, [-10, 0, 10], ["6M", "2Y"]), {}, /offsets in points or in percent/],
    [grid(null, [90, null, 110]), {}, /has no strike for the quote of 0.2/],
    [grid(null, [90, "1OO", 110]), {}, /"1OO" stands among the strikes/],
    [grid(null, [90, 100, 110], [0.5, null]), {}, /has no expiry/],
    [grid(null, [90, 100, 110], [0.5, 0.5]), {}, /is given as both/],
    [grid(null, [90, 100, 110], [-1, -2]), {}, /every expiry is today or past/],
    [grid(null, [90, 100, 110], [46_468, 46_559]), {}, /no valuationDate/],
    [
      grid(null, [90, 100, 110], [0.5], [[25, 20, 18]]),
      {},
      /For 25% enter 0.25, or if all are in percent put vol % in the header/,
    ],
    [grid("Strike (%)", [90, 100, 110], [0.5], [[25, 20, 18]]), {}, /For 25% enter 0.25/],
    [QUOTES, {}, /starts with 0.5, but must be a grid/],
    [
      [
        ["6M", 0.2],
        ["1Y", 0.21],
      ],
      {},
      /use volCurve/,
    ],
    [0.2, {}, /must be a grid/],
    [[LIST[0]], {}, /holds no quote/],
    [
      [
        ["expiry", "delta", "vol"],
        [1, 0.25, 0.2],
      ],
      {},
      /by delta/,
    ],
    [
      [
        ["expiry", "strike", "IV", "IV"],
        [1, 100, 0.2, 0.3],
      ],
      {},
      /two columns of volatilities/,
    ],
    [
      [LIST[0], ...Array.from({ length: 10_001 }, (_, k) => [1, 50 + k / 100, 0.2])],
      {},
      /10001 quotes, but the limit is 10000/,
    ],
    [
      [LIST[0], ...Array.from({ length: 151 }, (_, k) => [`${k + 1}D`, 100, 0.2])],
      {},
      /151 expiries, but the limit is 150/,
    ],
  ])("is refused with the cause, case %#", (surface, more, message) =>
    expect(() => read(surface, more)).toThrow(message),
  );

  it("leaves out a slip, and names it", () => {
    const slipped = grid(null, [90, 100, 110], [0.5, 2], [VOLS[0], [0.24, 21, 0.19]]);
    expect(read(slipped)).toEqual(QUOTES.filter((_, k) => k !== 4));
    expect(warningsOf(slipped)).toMatch(/expiry 2 and strike 100 is 21, .* It is left out/);
    expect(warningsOf(GRID)).toBe("");
  });

  it("never drops the column of a garbled strike unseen", () => {
    for (const strike of ["ca. 90", "９０"])
      expect(() => read(grid(null, [strike, 100, 110]))).toThrow(/stands among the strikes/);
    expect(warningsOf(grid(null, ["Infinity", 100, 110]))).toMatch(/"Infinity" is no strike/);
  });

  it("warns of whole years that are more likely days or months", () => {
    expect(warningsOf(grid("expiry", [90, 100, 110], [30, 60]))).toMatch(/read as years, up to 60/);
  });
});

describe("a list", () => {
  it("takes the mean of bid and ask, and of a call and a put the one out of the money", () => {
    const chain = QUOTES.flatMap(([time, strike, vol]) =>
      ["C", "P"].map((right) => {
        const mid = strike === 100 || strike > 100 === (right === "C") ? vol : 0.6;
        return [`XYZ270115${right}00${strike}000`, "2026-12-21", right, strike, 3.1, mid - 0.01, mid + 0.01, 120, time];
      }),
    );
    const head = ["Symbol", "Quote date", "Type", "Strike Price", "Bid", "Bid IV", "Ask IV", "Vol", "Time to expiry"];
    expect(read([head, ...chain])).toEqual(QUOTES);
  });

  it("may run across, be objects, or have calls beside puts", () => {
    expect(read(turned(LIST))).toEqual(QUOTES);
    expect(read(QUOTES.map(([expiry, strike, impliedVolatility]) => ({ strike, impliedVolatility, expiry })))).toEqual(
      QUOTES,
    );
    const sides = QUOTES.map(([time, strike, vol]) => [
      time,
      strike < 100 ? 0.6 : vol,
      strike,
      strike > 100 ? 0.6 : vol,
    ]);
    expect(read([["Expiration", "Call IV", "Strike", "Put IV"], ...sides])).toEqual(QUOTES);
  });

  it("holds a listed chain of thousands of quotes", () => {
    const chain = Array.from({ length: 6000 }, (_, k) => [`${7 * (1 + (k % 40))}D`, 50 + Math.floor(k / 40), 0.2]);
    expect(read([LIST[0], ...chain])).toHaveLength(6000);
  });
});

describe("several assets", () => {
  const listOf = (first, second) => [
    ["asset", ...LIST[0]],
    ...SMALL_QUOTES.map((quote) => [second, ...quote]),
    ["GOOG", 1, "bad", 7],
    ...QUOTES.map((quote) => [first, ...quote]),
  ];
  const BOTH = [QUOTES, SMALL_QUOTES];

  it.each([
    ["by name", { volSurface: listOf("aapl", "MSFT US Equity") }],
    ["by number", { volSurface: listOf(1, "2") }],
    ["in order", { volSurface: [GRID, SMALL] }],
    ["in an object", { volSurface: { MSFT: SMALL, AAPL: GRID } }],
    ["in brackets", { "volSurface[MSFT]": SMALL, "vol surface[1]": GRID }],
    ["in brackets, over one for all", { "volSurface[2]": SMALL, volSurface: GRID }],
    ["by shares of the spot", { volSurface: grid(null, ["90%", "100%", "110%"]) }],
  ])("get their quotes %s, in the library and from JSON", (_, terms) => {
    expect(quotesOf({ ...TWO, ...terms })).toEqual(BOTH);
    expect(quotesOf({ ...TWO, ...terms, assets: "MSFT, AAPL" })).toEqual([SMALL_QUOTES, QUOTES]);
    const { rows } = bookOfObjects([{ assets: "MSFT" }, {}], entriesOf({ ...TWO, ...terms }, "market"));
    expect([...rows].map((row) => quotesOf(row.read().trade))).toEqual([[SMALL_QUOTES], BOTH]);
  });

  it.each([
    [{ volSurface: GRID }, /names no asset, and the spots differ/],
    [{ "volSurface[1]": GRID }, /has no quote for "MSFT"/],
    [{ volSurface: grid("AAPL", [90, 100, 110]) }, /has no quote for "MSFT"/],
    [{ "volSurface[APPL]": GRID }, /no asset "APPL". The nearest is "AAPL"/],
    [{ "volSurface[3]": GRID }, /no volSurface\[3\]/],
    [{ volSurface: [GRID, GRID, GRID] }, /3 surfaces, but spots has 2/],
    [{ volSurface: [GRID, grid("MSFT", [900, 1000, 1100])] }, /for "MSFT", its strikes are 900 to 1100/],
    [{ volSurface: listOf("AAPL", "MSFT"), names: null }, /the spots have no names/],
    [{ volSurface: [GRID, SMALL], vols: 0.2 }, /stands in place of vols/],
    [
      {
        volSurface: [GRID, SMALL],
        covariance: [
          [0.04, 0],
          [0, 0.04],
        ],
        correlation: null,
      },
      /stands in place of covariance/,
    ],
  ])("are refused with the cause, case %#", (terms, message) =>
    expect(() => validate({ ...TWO, ...terms })).toThrow(message),
  );

  const SHEET = [
    [0, "AAPL", "MSFT"],
    ["spots", 100, 50],
    ["vols", 0, 0.3],
    ["correlation", 0.5],
    ...Object.entries(OPTION),
  ];
  const inCells = (...items) => tradeOfTerms([SHEET, ...items]);

  it("keep their vols where they have no surface", () => {
    const mixed = [QUOTES, [[2, 50, 0.3]]];
    expect(quotesOf({ ...TWO, vols: [0.2, 0.3], "volSurface[AAPL]": GRID })).toEqual(mixed);
    expect(quotesOf(inCells("volSurface[AAPL]", GRID))).toEqual(mixed);
    expect(validate(inCells("volSurface[AAPL]", GRID, "assets", "MSFT"))).toMatchObject({
      model: "blackscholes",
      vols: [0.3],
    });
    expect(quotesOf(inCells("volSurface[AAPL]", GRID, "assets", "AAPL"))).toEqual([QUOTES]);
    for (const pick of [[], ["assets", "MSFT"]]) {
      const { misreadings } = validate(inCells("volSurface", listOf("AAPL", "MFST"), ...pick));
      expect(misreadings).toEqual(['volSurface: the list has no quote for "MSFT", which keeps its vols.']);
    }
    expect(() => inCells("assets", "MSFT", "volSurface[1]", SMALL)).toThrow(/Put the name in the brackets/);
  });

  it("have blocks in a term sheet, which end where the next term starts", () => {
    const named = (name, [[, ...strikes], ...rows]) => [[name, ...strikes], ...rows];
    const blocks = [
      ...SHEET,
      ...named("volSurface[MSFT]", GRID),
      ...named("volSurface[AAPL]", GRID),
      [],
      ["volSurface[2]"],
      ...SMALL,
    ];
    expect(quotesOf(tradeOfTerms([blocks]))).toEqual(BOTH);
    const listed = [...SHEET, ["volSurface"], ...listOf("AAPL", "MSFT")];
    expect(validate(tradeOfTerms([[...listed, ["dividends", 0.01, 0.02]]])).dividends).toEqual([0.01, 0.02]);
    expect(quotesOf(tradeOfTerms([listed]))).toEqual(BOTH);
    expect(() => tradeOfTerms([[...listed, ["dividnds", 0.01, 0.02]]])).toThrow(/Did you mean dividends/);
  });
});

describe("later terms", () => {
  const FLAT = [...Object.entries({ ...OPTION, spots: 100 }), ["vols", 0.3]];
  const SMILED = [...FLAT, ["sticky", "strike"], ["volSurface"], ...GRID];
  const HESTON = Object.entries({ model: "heston", v0: 0.04, kappa: 1, theta: 0.04, xi: 0.3, rho: -0.5 });
  const checked = (...items) => validate(tradeOfTerms(items));

  it("replace a surface and its model, or are replaced by one", () => {
    expect(checked(SMILED).model).toBe("localvol");
    expect(checked(FLAT, "model", "blackscholes", "volSurface", GRID).model).toBe("localvol");
    expect(checked(SMILED, "model", "localvol", "vols", 0.25)).toMatchObject({ model: "blackscholes", vols: [0.25] });
    expect(checked(SMILED, "volCurve", "1Y 25%; 2Y 26%").model).toBe("blackscholes");
    expect(checked(SMILED, "model", "blackscholes")).toMatchObject({ model: "blackscholes", vols: [0.3] });
    expect(checked(SMILED, HESTON)).toMatchObject({ model: "heston", v0: [0.04] });
    expect(checked([...FLAT, ["volSurface"], ["dividends", 0.01]])).toMatchObject({ vols: [0.3], dividends: [0.01] });
    expect(() => checked(FLAT, "model", "heston", "volSurface", GRID)).toThrow(/applies only when model is localvol/);
  });

  it("keep the correlation of a covariance", () => {
    const terms = checked(
      FLAT,
      "spots",
      [[100, 50]],
      "covariance",
      [
        [0.04, 0.03],
        [0.03, 0.09],
      ],
      "volSurface[1]",
      GRID,
    );
    expect(terms.correlation[0][1]).toBeCloseTo(0.5, 12);
    expect(terms.quotes[1].smiles[0].vols).toEqual([0.3]);
  });

  it("follow SGPUT's vols, which may be a surface itself", () => {
    const put = (vols, ...items) => quotesOf(tradeOfOption("put", [100, null, 100, 1, 0.02, vols, items]))[0];
    for (const vols of [0.3, 0, null]) expect(put(vols, "volSurface", GRID)).toEqual(QUOTES);
    for (const surface of [GRID, LIST, turned(grid(0, [0.9, 1, 1.1], ["6M", "2Y"]))])
      expect(put(surface)).toEqual(QUOTES);
  });

  it("give a currency its foreign rate", () => {
    expect(checked(SMILED, "foreignRate", 0.03).dividends).toEqual([0.03]);
  });

  it.each([
    ["strike", [90, 100, 110]],
    ["moneyness", [108, 120, 132]],
  ])("move the spot of a ladder under quotes that keep their %s", (sticky, strikes) => {
    for (const surface of [GRID, grid(0, [0.9, 1, 1.1])]) {
      const variable = requireVariable("spots");
      const scenarios = new Scenarios(readItems([FLAT, "volSurface", surface, "sticky", sticky]), [variable]);
      const trade = scenarios.moved(scenarios.draft([{ variable, cell: 120 }]));
      expect(quotesOf(trade)).toEqual([quotes(strikes)]);
      expect(validate(trade).spots[0]).toBeCloseTo(120, 10);
    }
  });
});
