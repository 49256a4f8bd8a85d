// Greeks on a market of curves and cash dividends, by central differences of any price function of the terms.
import { zeroRates, zeroYields } from "./market-oracles.js";
import { spelledOut } from "./oracles.js";
import { seeds } from "./trades.js";

/** With its rates, yields and any volatilities as tables of zero values, which are what the Greeks move or hold fixed. */
function asZeroCurves(input) {
  const {
    rate: _rate,
    dividends: _dividends,
    discountCurve: _factors,
    forwardCurve: _forwards,
    ...rest
  } = spelledOut(input);
  const yields = input.spots.map((_, i) => zeroYields(input, i));
  const dividendCurve = yields[0].map(([time], k) => [time, ...yields.map((rows) => rows[k][1])]);
  const volCurve = input.volCurve ?? (input.vols && [[1, ...rest.vols]]);
  return { ...rest, rateCurve: zeroRates(input), dividendCurve, volCurve };
}

/** A curve as seen a little later. It gains a far row first, since the value that holds past its end must not change. */
function agedTable(rows, passed, power) {
  const [[, ...first], [, ...last]] = [rows[0], rows.at(-1)];
  return [...rows, [100, ...last]].map(([time, ...values]) => [
    time - passed,
    ...values.map(
      (value, i) => ((value ** power * time - first[i] ** power * passed) / (time - passed)) ** (1 / power),
    ),
  ]);
}

export function marketDifferences(value, input, step = 1e-3) {
  const trade = asZeroCurves(input);
  const assets = seeds(trade.spots.length);
  const slope = (moved, h = step / 50) => (value(moved(h)) - value(moved(-h))) / (2 * h);
  const byCurve = (name, { row, asset } = {}) =>
    slope((by) => ({
      ...trade,
      [name]: trade[name].map(([time, ...values], k) => [
        time,
        ...values.map((x, i) => ((row ?? k) === k && (asset ?? i) === i ? x + by : x)),
      ]),
    }));
  const byRows = (name, given) => (given ?? []).map((_, row) => byCurve(name, { row }));
  const withSpot = (from, i) => (by) => ({ ...from, spots: from.spots.with(i, from.spots[i] + by) });
  const bySpot = (i, from = trade) => slope(withSpot(from, i), step * trade.spots[i]);
  const bySpots = (i, j, h = step * trade.spots[j]) =>
    (bySpot(i, withSpot(trade, j)(h)) - bySpot(i, withSpot(trade, j)(-h))) / (2 * h);
  const correlated = (i, j) => (by) => ({
    ...trade,
    correlation: trade.correlation.map((row, a) =>
      row.map((x, b) => (a + b === i + j && a * b === i * j ? x + by : x)),
    ),
  });
  const aged = (by) => ({
    ...trade,
    maturity: trade.maturity - by,
    exerciseTimes: trade.exerciseTimes?.map((time) => time - by),
    averageTimes: trade.averageTimes?.map((time) => time && time - by),
    rateCurve: agedTable(trade.rateCurve, by, 1),
    dividendCurve: agedTable(trade.dividendCurve, by, 1),
    volCurve: trade.volCurve && agedTable(trade.volCurve, by, 2),
    cashDividends: trade.cashDividends?.map(([time, ...amounts]) => [time - by, ...amounts]),
  });
  const [delta, gamma] = [assets.map((i) => bySpot(i)), assets.map((i) => assets.map((j) => bySpots(i, j)))];
  return {
    ...{ delta, gamma },
    cashDelta: assets.map((i) => delta[i] * trade.spots[i]),
    cashGamma: assets.map((i) => (gamma[i][i] * trade.spots[i] ** 2) / 100),
    theta: slope(aged),
    rho: byCurve("rateCurve"),
    rhoByTime: byRows("rateCurve", input.rateCurve ?? input.discountCurve),
    dividendRho: assets.map((asset) => byCurve("dividendCurve", { asset })),
    ...(trade.volCurve && {
      vega: assets.map((asset) => byCurve("volCurve", { asset })),
      vegaByTime: byRows("volCurve", input.volCurve),
      cega: assets.map((i) => assets.map((j) => (i === j ? 0 : slope(correlated(i, j))))),
    }),
  };
}
