// Seeded trades on dated markets, as plain terms in years, and the many ways in which a desk might type each in cells.
// A time is `{ days }` from today until it is written.
import { requireTerm } from "../../src/terms/names.js";
import { _, pad } from "./cells.js";

const TICKERS = ["ACME", "BRK.B", "7203", "SX5E Index", "T", "NORVA US Equity", "0700.HK"];
const round = (x, digits) => Number(x.toFixed(digits));
const after = (days) => ({ days });
const transposed = (rows) => pad(rows)[0].map((__, j) => pad(rows).map((row) => row[j]));

export function shuffled(random, list) {
  const keyed = list.map((one) => [random.next(), one]);
  return keyed.sort(([a], [b]) => a - b).map(([, one]) => one);
}

function randomMarket(random) {
  const { between, pick } = random;
  const names = shuffled(random, TICKERS).slice(0, pick([1, 2, 3]));
  const each = (low, high, digits = 4) => names.map(() => round(between(low, high), digits));
  const spots = names.map(() => round(pick([8, 48, 210, 4300]) * between(0.9, 1.1), 2));
  const pillars = [30, 91, 400, 900].slice(pick([0, 1, 2, 3])).map(after);
  const table = (values) => pillars.map((time) => [time, ...values(time.days / 365)]);
  const vols = each(0.15, 0.4);
  const smile = (i) =>
    [91, 365, 730].flatMap((days) =>
      [0.8, 0.9, 1, 1.15].map((share) => [after(days), share, round(vols[i] + 0.1 * (1 - share), 4)]),
    );
  return {
    names,
    spots,
    ...(names.length > 1 && { correlation: round(between(0.1, 0.7), 2) }),
    ...pick([
      { rate: round(between(0.001, 0.06), 4) },
      { rateCurve: table(() => [round(between(0.02, 0.04), 4)]) },
      { discountCurve: table((t) => [round(Math.exp(-0.03 * t), 6)]) },
    ]),
    ...pick([
      { fundingSpread: round(between(0.001, 0.02), 4) },
      { dividends: each(0.001, 0.04) },
      { dividendCurve: table(() => each(0.01, 0.03)) },
      { forwardCurve: table((t) => spots.map((spot) => round(spot * (1 + 0.01 * t), 3))) },
      { cashDividends: table(() => spots.map((spot) => round(spot * between(0.005, 0.02), 2))) },
    ]),
    ...pick([
      { vols },
      { vols },
      { volCurve: table((t) => vols.map((vol) => round(vol + 0.01 * t, 4))) },
      { volSurface: names.map((__, i) => smile(i)) },
    ]),
  };
}

function randomContract(random, { names, spots }) {
  const { between, pick } = random;
  const assets = shuffled(random, names).slice(0, pick([1, 1, 2, 3]));
  const held = assets.map((name) => spots[names.indexOf(name)]);
  const level = (share) => round((share * held.reduce((a, b) => a + b)) / held.length, 2);
  const days = pick([120, 365, 600]);
  const dates = [0.25, 0.5, 1].map((share) => after(Math.round(share * days)));
  const option = { type: pick(["put", "call"]), strike: level(between(0.9, 1.1)) };
  const note = {
    ...{ type: "note", initialSpots: held.map((spot) => round(1.05 * spot, 2)), observationTimes: dates },
    ...{ coupon: 0.02, couponBarrier: 0.7, autocallBarrier: pick([1, [1, 0.95, 0.9]]), memory: pick(["yes", "no"]) },
    ...{ knockIn: 0.6, barrierTimes: pick(["maturity", "continuous", dates]) },
  };
  return {
    assets,
    maturity: after(days),
    ...pick([
      option,
      { ...option, exercise: "american" },
      { ...option, exercise: "bermudan", exerciseTimes: dates },
      { ...option, averageTimes: [after(-20), ...dates], pastAverage: level(1.02) },
      { ...option, payout: 10 },
      { ...option, barrierType: pick(["down-out", "down-in"]), barrier: level(0.8), barrierTimes: dates, rebate: 2 },
      note,
      note,
    ]),
  };
}

export function randomDesk(random) {
  const market = randomMarket(random);
  return { today: 46_000 + Math.floor(random.between(0, 1500)), market, contract: randomContract(random, market) };
}

/** The trade as the library takes it, with every time in years and every strike a price. */
export function plainTerms({ today, market, contract }) {
  const inYears = (value) => (Array.isArray(value) ? value.map(inYears) : value.days ? value.days / 365 : value);
  const terms = Object.entries({ ...market, ...contract }).map(([name, value]) => [name, inYears(value)]);
  const { volSurface, ...rest } = Object.fromEntries(terms);
  const list = volSurface?.flatMap((quotes, i) =>
    quotes.map(([expiry, share, vol]) => ({ asset: market.names[i], expiry, strike: share * market.spots[i], vol })),
  );
  return { ...rest, valuationDate: today, volSurface: list };
}

const JUMPS = { jumpIntensity: 1, jumpUpProbability: 0.4, jumpUpRate: 10, jumpDownRate: 6 };
const HESTON = { vols: undefined, v0: 0.05, kappa: 1.5, theta: 0.06, xi: 0.5, rho: -0.6 };
const [TINY, HUGE] = [1e-9, 1e6];

/** For each term, the factors that take it to a corner of its range. */
// prettier-ignore
const FACTORS = {
  spots: [1e-3, 0.3, 0.8, 4, 1e3], strike: [0, -1, TINY, 0.2, 5, HUGE], vols: [0, TINY, 1e-6, 0.01, 8], rate: [0, -5, 15], dividends: [0, -10, 20],
  fundingSpread: [-30, 40], barrier: [TINY, 1.249, 1.25, 2], rebate: [0, HUGE], payout: [TINY, HUGE], pastAverage: [TINY, 50], coupon: [0, 45],
  couponBarrier: [0, 7], autocallBarrier: [TINY, 0.5, 5], knockIn: [0, TINY, 1.58, 8], initialSpots: [0.01, 1 / 1.05, 100],
  v0: [0, TINY, 60], kappa: [0, TINY, 100], theta: [0, TINY, 50], xi: [0, TINY, 9], rho: [0, 1 / 0.6, -1 / 0.6],
  jumpIntensity: [0, TINY, 90], jumpUpProbability: [0, 2.5], jumpUpRate: [0.11, 900], jumpDownRate: [0.01, 900],
};
// prettier-ignore
const VALUES = {
  correlation: [1, 0.999999, 0, -0.5, -1], days: [1e-6, 1, 30, 119.999], payoff: ["best", "worst", "geometric", "basket"], weights: [0, -1, HUGE],
  dividendModel: ["spot", "proportional"], volShift: [-0.11, 0.9], spotShift: [-0.999, -0.4, 4.9], rateShift: [-0.5, 0.5], method: ["paths", "combination"],
};

/** The desk's trade, perhaps under another model, with a few terms and perhaps its times at the ends of their ranges. */
export function cornered(random, desk) {
  const { pick } = random;
  const terms = plainTerms(desk);
  if (terms.vols) Object.assign(terms, pick([{}, {}, { model: "heston", ...HESTON }, { model: "kou", ...JUMPS }]));
  const scaled = (value, by) =>
    Array.isArray(value) ? value.map((x) => scaled(x, by)) : typeof value === "number" ? value * by : value;
  for (let count = pick([1, 2, 3]); count > 0; count--) {
    const name = pick(
      pick([
        Object.keys(FACTORS).filter((one) => terms[one]),
        Object.keys(random.next() < 0.5 || !terms.vols ? VALUES : { vols: 0 }),
      ]),
    );
    const isFirst = Array.isArray(terms[name]) && random.next() < 0.5;
    if (name in VALUES) terms[name] = pick(VALUES[name]);
    else if (isFirst) terms[name] = terms[name].with(0, terms[name][0] * pick(FACTORS[name]));
    else terms[name] = scaled(terms[name], pick(FACTORS[name]));
  }
  const stretch = pick([1, 1, 1, 1, 1e-6, 0.01, 30]);
  for (const name of Object.keys(terms)) if (/Times$|maturity/.test(name)) terms[name] = scaled(terms[name], stretch);
  return terms;
}

/** Writes one desk's terms as cells, in one random style. Blanks are `_`. */
export function typist(random, { today, market, contract }) {
  const { pick, next } = random;
  const { names, spots } = market;
  const utc = (serial) => new Date((serial - 25_569) * 86_400_000).toUTCString().split(" ");
  const dateStyles = [
    (serial) => serial,
    (serial) => new Date((serial - 25_569) * 86_400_000).toISOString().slice(0, 10),
    (serial) => utc(serial).slice(1, 4).join(" "),
    (serial) => utc(serial).slice(1, 4).join("-"),
    (serial) => `${utc(serial)[2]} ${Number(utc(serial)[1])}, ${utc(serial)[3]}`,
  ];
  const date = pick(dateStyles);
  const time = pick([
    (days) => date(today + days),
    (days) => date(today + days),
    (days) => `${days}D`,
    (days) => days / 365,
  ]);
  const percent = pick([(x) => x, (x) => `${round(100 * x, 6)}%`]);
  const rate = pick([percent, percent, (x) => `${round(1e4 * x, 4)} bp`]);
  const ticker = (name) => (/^\d+$/.test(name) ? Number(name) : name);

  function cell(name, value) {
    if (value.days) return time(value.days);
    const { unit, range } = requireTerm(name);
    return typeof value !== "number" || !["annual", "share"].includes(unit)
      ? value
      : (range.min < 0 ? rate : percent)(value);
  }

  function nameOf(name) {
    const alias = pick([name, name, ...requireTerm(name).aliases]);
    return pick([alias, alias, alias.toUpperCase(), `${alias}:`]);
  }

  function curve(name, rows) {
    const order = rows[0].length > 2 ? shuffled(random, [...names.keys()]) : undefined;
    const body = shuffled(random, rows).map((row) => row.map((value) => cell(name, value)));
    const head = [pick(["Date", "Tenor", "Time"]), ...(order?.map((i) => ticker(names[i])) ?? ["Value"])];
    const headed = [head, ...body.map(([at, ...values]) => [at, ...(order?.map((i) => values[i]) ?? values)])];
    return pick([headed, headed, body, transposed(headed)]);
  }

  function surface(quotes, spot) {
    const [strikes, head] = pick([
      [(share) => round(share * spot, 6), "Expiry \\ Strike"],
      [(share) => `${round(100 * share, 6)}%`, "Expiry"],
      [(share) => share, "Expiry \\ Moneyness"],
    ]);
    const rows = [0, 4, 8].map((k) => [
      time(quotes[k][0].days),
      ...quotes.slice(k, k + 4).map((one) => percent(one[2])),
    ]);
    const grid = [[head, ...quotes.slice(0, 4).map(([, share]) => strikes(share))], ...shuffled(random, rows)];
    const turned = transposed(grid).map((row, i) =>
      i ? row : [head.split(" \\ ").reverse().join(" \\ "), ...row.slice(1)],
    );
    return head === "Expiry" ? grid : pick([grid, turned]);
  }

  function surfaces(all) {
    if (next() < 0.6) return all.map((quotes, i) => [`volSurface[${names[i]}]`, surface(quotes, spots[i]), true]);
    const rows = all.flatMap((quotes, i) =>
      quotes.map(([{ days }, share, vol]) => [ticker(names[i]), time(days), round(share * spots[i], 6), percent(vol)]),
    );
    const order = shuffled(random, [0, 1, 2, 3]);
    const list = [[pick(["Ticker", "Asset"]), "Expiry", "Strike", pick(["Vol", "IV"])], ...shuffled(random, rows)];
    return [[nameOf("volSurface"), list.map((row) => order.map((j) => row[j])), true]];
  }

  /** Each as its name, its cells, and whether they are a table. */
  const blocksOf = (terms) =>
    shuffled(random, Object.entries(terms)).flatMap(([name, value]) => {
      if (name === "volSurface") return surfaces(value);
      if (requireTerm(name).shape === "table") return [[nameOf(name), curve(name, value), true]];
      if (name === "assets") return [[pick(["assets", "tickers", "underlyings"]), [[value.join(", ")]]]];
      return [[nameOf(name), [[value].flat().map((one) => cell(name, one))]]];
    });

  const sheetOf = (blocks) =>
    blocks.flatMap(([name, rows, isTable]) => [
      ...(isTable && next() < 0.3 ? [[name], ...rows] : rows.map((row, i) => [i ? _ : name, ...row])),
      ...(next() < 0.2 ? [[]] : []),
    ]);
  const pairsOf = (blocks) => blocks.flatMap(([name, rows]) => [[[name]], pad(rows)]);

  const { names: __, spots: ___, ...rest } = market;
  const blocks = blocksOf(rest);
  const [onSheet, paired] = pick([[blocks, []], [blocks, []], [[], blocks]]); // prettier-ignore
  const top = [[pick(["Ticker", "Asset", "Names"]), ...names.map(ticker)], [nameOf("spots"), ...spots], ["Valuation date", date(today)]]; // prettier-ignore
  const terms = blocksOf(contract);
  const listed = (name, value) => [value].flat().map((one) => cell(name, one));
  const columns = shuffled(random, Object.entries({ ...contract, position: -3 }));
  return {
    market: [pad([...top, ...sheetOf(onSheet)]), ...pairsOf(paired)],
    contract: pick([[pad(sheetOf(terms))], pairsOf(terms)]),
    book: [
      ["id", ...columns.map(([name]) => name)],
      [
        "A1",
        ...columns.map(([name, value]) =>
          listed(name, value).length > 1 ? listed(name, value).join("; ") : listed(name, value)[0],
        ),
      ],
    ],
    scenarios: pad([
      ["Scenario", "spotShift", `spotShift[${names[0]}]`, "volShift", "rateShift", "days"],
      ["Crash", percent(-0.2), _, percent(0.05), rate(-0.005)],
      ["Bid", _, percent(0.3), _, _, 45],
    ]),
  };
}

// prettier-ignore
const ODD = [
  _, "0", 1, -1, 0.5, 20, 100, 1e-12, 1e9, -1e9, 46_000, 20_270_315, 1e300, true, { code: "#N/A" }, "#REF!", "-", "n/a", "abc", "5%", "-50 bp",
  "1,000", "1;2", ";", "6M", "-1Y", "99Y", "ON", "daily", "maturity", "01/02/2027", "31 Feb 2027", "1 Jan 1900", "ATM", "25D", "strike", "expiry",
  "note", "heston", "volSurface", "spotShift", "days", "spots[9]", "constructor", "__proto__", "toString", "x".repeat(999),
];

/** A range with one slip: a cell overwritten or scaled, or a row or a column lost, doubled or moved. */
export function damaged(random, range) {
  const { pick } = random;
  const isTurned = random.next() < 0.25;
  const rows = isTurned ? transposed(range) : range.map((row) => [...row]);
  const place = () => [pick([...rows.keys()]), pick([...rows[0].keys()])];
  const filled = rows.flatMap((row, i) => row.flatMap((cell, j) => (cell === _ ? [] : [[i, j]])));
  const [i, j] = (random.next() < 0.8 && pick(filled)) || place();
  const scaled = () =>
    (rows[i][j] = typeof rows[i][j] === "number" ? rows[i][j] * pick([-1, 1e-6, 0.01, 0.3, 3, 100]) : pick(ODD));
  pick([
    () => (rows[i][j] = pick(ODD)),
    () => (rows[i][j] = pick(ODD)),
    scaled,
    scaled,
    () => (rows[i][j] = pick(pick(rows))),
    () => rows.length > 1 && rows.splice(i, 1),
    () => rows.splice(place()[0], 0, rows[i]),
    () => rows[i].unshift(_),
  ])();
  return isTurned ? transposed(rows) : pad(rows);
}
