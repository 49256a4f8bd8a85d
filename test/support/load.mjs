// The loads that test/e2e/load.test.ts checks and bench/load.mjs times. A call is `[name, args]`, as Excel passes them.
const cell = (value) => [[value]];
const range = (value) => (!Array.isArray(value) ? cell(value) : Array.isArray(value[0]) ? value : [value]);
const items = (terms) => Object.entries(terms).flatMap(([name, value]) => [cell(name), range(value)]);
const repeat = (count, value) => new Array(count).fill(value);
const block = (rows, columns, value = 1) => repeat(rows, repeat(columns, value));

export const PUT = { type: "put", spots: 100, strike: 100, maturity: 1, rate: 0.05, vols: 0.2 };

export const priceCall = (terms) => ["SGPRICE", [items(terms)]];

/** Each of these is refused, with a message that holds the call's own number. */
const SLIPS = [
  (n) => ({ vols: n }),
  (n) => ({ strike: `x${n}` }),
  (n) => ({ [`term${n}`]: 1 }),
  (n) => ({ maturity: -n }),
];

/** The n-th of many distinct calls. Every tenth has a slip, and `slip` is then the number that its message holds. */
export function deskCall(n) {
  const slip = n % 10 === 9 ? n : undefined;
  const terms = { ...PUT, strike: 80 + n / 2500, ...(slip && SLIPS[Math.floor(n / 10) % SLIPS.length](n)) };
  const { spots, strike, maturity, rate, vols, type: _type, ...rest } = terms;
  return {
    terms,
    slip,
    call: ["SGPUT", [cell(spots), null, ...[strike, maturity, rate, vols].map(cell), items(rest)]],
  };
}

/** A put that keeps the workers busy for many seconds. */
export function endlessCall(strike) {
  return priceCall({ ...PUT, spots: repeat(12, 100), strike, correlation: 0, exercise: "american", tolerance: 1e-12 });
}

const over = (terms) => priceCall({ ...PUT, correlation: 0.5, ...terms });
const assets = (count) => ({ spots: repeat(count, 100) });
const HESTON = { type: "put", strike: 100, maturity: 1, rate: 0.05, correlation: 0.5, model: "heston", v0: 0.04 };
const NOTE = { ...PUT, type: "note", strike: 1, knockIn: 0.6, barrierTimes: "maturity", correlation: 0.5 };
const rows = (count, row) => Array.from({ length: count }, (_, k) => row(k + 1));
const quotes = (count, quote) => ({ volSurface: [["expiry", "strike", "vol"], ...rows(count, quote)] });

/** Input just past each limit that the docs state: what it is, the call, and the limit as its message gives it. */
// prettier-ignore
export const PAST_LIMITS = [
  ["assets", over(assets(501)), "500"],
  ["assets with early exercise", over({ ...assets(101), exercise: "american" }), "100"],
  ["assets of a best-of", over({ ...assets(21), payoff: "best" }), "20"],
  ["assets of an American best-of", over({ ...assets(6), payoff: "best", exercise: "american" }), "5"],
  ["assets under Heston", priceCall({ ...HESTON, ...assets(21), kappa: 2, theta: 0.04, xi: 0.3, rho: 0 }), "20"],
  ["assets of a barrier", over({ ...assets(21), barrierType: "down-out", barrier: 90 }), "limited to 20"],
  ["a list of spots", over(assets(400_000)), "500"],
  ["exercise times", over({ exercise: "bermudan", exerciseTimes: repeat(1001, 0.5) }), "1000"],
  ["level", over({ level: 21 }), "20"],
  ["work at a level", over({ ...assets(30), exercise: "american", level: 20 }), "work limit"],
  ["total volatility", over({ vols: 2, maturity: 17 }), "8"],
  ["a matrix", over({ correlation: block(501, 501) }), "500"],
  ["a whole column", ["SGPRICE", [[block(1_048_576, 1, 0)]]], "400,000"],
  ["a history", ["SGHISTCOV", [block(10_001, 100), null, null]], "1,000,000"],
  ["assets of a history", ["SGHISTCOV", [block(10, 501), null, null]], "500"],
  ["a covariance to spill", ["SGCOV", [block(1, 500, 0.2), cell(0.5)]], "200,000"],
  ["a matrix to repair", ["SGNEARESTCORR", [block(448, 448)]], "200,000"],
  ["components", ["SGPCA", [block(448, 448)]], "200,000"],
  ["a gamma matrix", ["SGRISK", [cell("gamma"), items({ ...PUT, ...assets(448), correlation: 0.5 })]], "200,000"],
  ["a ladder", ["SGLADDER", [cell("strike"), block(25_000, 1), items(PUT)]], "200,000"],
  ["a grid", ["SGGRID", [cell("price"), cell("strike"), block(448, 1), cell("rate"), block(448, 1, 0.01), items(PUT)]], "200,000"],
  ["a book", ["SGBOOK", [[["strike"], ...block(66_666, 1)], items(PUT)]], "200,000"],
  ["rows of a curve", over({ rateCurve: rows(1001, (k) => [k / 100, 0.03]) }), "1000"],
  ["rows of dividends", over({ cashDividends: rows(100_000, (k) => [k / 1e4, 0.01]) }), "1000"],
  ["fixings", over({ averageTimes: "daily", maturity: 12 }), "3000"],
  ["looks at a barrier", over({ barrierType: "down-out", barrier: 90, barrierTimes: rows(3001, (k) => k / 3001) }), "3000"],
  ["observations", priceCall({ ...NOTE, observationTimes: "daily", maturity: 4 }), "1000"],
  ["assets of a note", priceCall({ ...NOTE, ...assets(21) }), "20"],
  ["assets of an issuer's call", ["SGCASHFLOWS", [items({ ...NOTE, ...assets(4), callTimes: 0.5 })]], "3"],
  ["quotes", over(quotes(10_001, (k) => [1, 50 + k / 100, 0.2])), "10000"],
  ["expiries", over(quotes(151, (k) => [k / 50, 100, 0.2])), "150"],
  ["quotes to calibrate", ["SGCALIBRATE", [cell("heston"), items({ ...PUT, ...quotes(10_001, (k) => [1, 50 + k / 100, 0.2]) })]], "10000"],
  ["volatilities", ["SGVOL", [block(1, 101, 100), block(100, 1), items(PUT)]], "10,000"],
  ["scenarios", ["SGSTRESS", [[["spotShift"], ...block(50_000, 1, 0.1)], [["strike"], [100]], items(PUT)]], "200,000"],
  ["a book to net", ["SGPORTFOLIO", [[["strike"], ...block(400_000, 1)], items(PUT)]], "400,000"],
  ["an entry", ["SGLADDER", [cell("spots[999999999]"), cell(1), items(PUT)]], "500"],
  ["an entry of a vast basket", ["SGLADDER", [cell("correlation[1,2]"), cell(0.5), items({ ...PUT, ...assets(8000), correlation: 0.5 })]], "500"],
  ["an implied entry of one", ["SGIMPLY", [cell("covariance[1,2]"), cell(5), items({ ...PUT, ...assets(8000), correlation: 0.5 })]], "500"],
];
