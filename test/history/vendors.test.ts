// Downloads in the layouts of real vendors, filled with made-up prices.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { estimateCovariance } from "../../src/history/estimate.js";
import { describeEstimate } from "../../src/history/report.js";
import {
  calendar,
  covarianceOf,
  EXPECTED,
  fixture,
  intl,
  iso,
  logReturns,
  market,
  serial,
  toCells,
  toCsv,
} from "../support/histories.js";

const [A, B] = market();
const of = (field, ...assets) => covarianceOf(assets.map((bars) => logReturns(bars.map((bar) => bar[field]))));
const us = intl("en-US", { day: "2-digit", month: "2-digit", year: "numeric" });
const de = intl("de-DE", { day: "2-digit", month: "2-digit", year: "numeric" });
const gb = intl("en-GB", { dateStyle: "short" });
const compact = (day) => iso(day).replaceAll("-", "");
const comma = (x) => x.toLocaleString("de-DE");
const ohlc = ({ open, high, low, close }) => [open, high, low, close];
const newest = (bars) => bars.toReversed();
const percent = (x) => `${(100 * x).toFixed(2)}%`;
const both = (row) => A.map((a, i) => row(a, B[i], i));
const stacked = (row) => [...A.map((bar) => row("AAA", bar, 10_107)), ...B.map((bar) => row("BBB", bar, 14_593))];
const head = (text) => text.split("\n").map((line) => line.split(","));

// prettier-ignore
const ONE_ASSET = [
  ["Yahoo", "adjusted", "Date,Open,High,Low,Close,Adj Close,Volume", A.map((b) => [iso(b.day), ...ohlc(b), b.adjusted, b.volume])],
  ["Yahoo, without its header", "adjusted", "", A.map((b) => [iso(b.day), ...ohlc(b), b.adjusted, b.volume])],
  ["Yahoo's page, with a dividend", "adjusted", "Date,Open,High,Low,Close*,Adj Close**,Volume", newest(A).flatMap((b, i) => { const date = intl("en-US", { dateStyle: "medium" })(b.day); return [...(i === 9 ? [[date, "0.24 Dividend"]] : []), [date, ...ohlc(b), b.adjusted, b.volume.toLocaleString("en-US")]]; })],
  ["yfinance's history", "close", "Date,Open,High,Low,Close,Volume,Dividends,Stock Splits", A.map((b, i) => [`${iso(b.day)} 00:00:00-0${i < 5 ? 5 : 4}:00`, ...ohlc(b), b.volume, i === 30 ? 0.24 : "0.0", "0.0"])],
  ["quantmod", "adjusted", "Index,A.Open,A.High,A.Low,A.Close,A.Volume,A.Adjusted", A.map((b) => [iso(b.day), ...ohlc(b), b.volume, b.adjusted])],
  ["Stooq in Polish", "close", "Data,Otwarcie,Najwyzszy,Najnizszy,Zamkniecie,Wolumen", A.map((b) => [iso(b.day), ...ohlc(b), b.volume])],
  ["Stooq's archive", "close", "<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<HIGH>,<LOW>,<CLOSE>,<VOL>,<OPENINT>", A.map((b) => ["A.US", "D", compact(b.day), "000000", ...ohlc(b), b.volume, 0])],
  ["a German broker", "close", "Muster AG (WKN: 123456 Börse: Xetra)\n\nDatum,Eröffnung,Hoch,Tief,Schluss,Volumen", newest(A).map((b) => [de(b.day), ...[...ohlc(b), b.volume].map(comma)]), ";"],
  ["Boursorama", "close", "date,ouv,haut,bas,clot,vol,devise", A.map((b) => [`${gb(b.day)} 00:00`, ...ohlc(b), b.volume, "EUR"]), "\t"],
  ["ABC Bourse", "close", "", A.map((b) => ["FR0000120271", gb(b.day), ...ohlc(b).map(comma), b.volume]), ";"],
  ["Investing.com", "close", "Date,Price,Open,High,Low,Vol.,Change %", newest(A).map((b) => [us(b.day), b.close, b.open, b.high, b.low, `${(b.volume / 1e6).toFixed(2)}M`, percent(b.change)])],
  ["Investing.com in Spanish", "close", "Fecha,Último,Apertura,Máximo,Mínimo,Vol.,% var.", newest(A).map((b) => [de(b.day), ...[b.close, b.open, b.high, b.low].map(comma), `${comma(b.volume / 1e3)}K`, percent(b.change).replace(".", ",")])],
  ["Investing.com in Vietnamese", "close", "Ngày,Lần cuối,Mở,Cao,Thấp,KL,% Thay đổi", newest(A).map((b) => [gb(b.day), b.close, b.open, b.high, b.low, `${(b.volume / 1e6).toFixed(2)}M`, percent(b.change)])],
  ["a Hungarian broker, with no volume", "close", "Dátum,Nyitó,Legmagasabb,Legalacsonyabb,Záró", A.map((b) => [intl("hu", { dateStyle: "medium" })(b.day), ...ohlc(b)])],
  ["Nasdaq", "close", "Date,Close/Last,Volume,Open,High,Low", newest(A).map((b) => [us(b.day), `$${b.close}`, b.volume, `$${b.open}`, `$${b.high}`, `$${b.low}`])],
  ["India's NSE", "close", "Date ,series ,OPEN ,HIGH ,LOW ,PREV. CLOSE ,ltp ,close ,vwap ,52W H ,VOLUME ,VALUE ,No of trades ", newest(A).map((b) => [gb(b.day), "EQ", b.open, b.high, b.low, b.open, b.close + 0.05, b.close, b.low + 0.1, 250, b.volume, b.volume * 99, b.volume >> 6])],
  ["Bloomberg's export", "close", "Security,AAA US Equity\nStart Date,2024-03-04\nEnd Date,2024-05-24\nPeriod,D\nCurrency,USD\n\nDate,PX_LAST,PX_VOLUME", newest(A).map((b) => [us(b.day), b.close, b.volume])],
  ["Refinitiv, under its statistics", "close", "AAA.O\nStatistics\nPrice,Volume,%Volume\n180,5000000,12\n185,7000000,20\n\nAAA.O History\nExchange Date,Close,Net,%Chg,Open,Low,High,Volume,Turnover - USD,Flow", newest(A).map((b) => [iso(b.day), b.close, b.close - b.open, percent(b.change), b.open, b.low, b.high, b.volume, b.volume * 180, -b.volume])],
  ["Alpha Vantage", "adjusted", "timestamp,open,high,low,close,adjusted_close,volume,dividend_amount,split_coefficient", newest(A).map((b) => [iso(b.day), ...ohlc(b), b.adjusted, b.volume, "0.0000", "1.0"])],
  ["Tiingo", "adjusted", "date,close,high,low,open,volume,adjClose,adjHigh,adjLow,adjOpen,adjVolume,divCash,splitFactor", A.map((b) => [b.day.toISOString(), b.close, b.high, b.low, b.open, b.volume, b.adjusted, b.high, b.low, b.open, b.volume, 0, 1])],
  ["MetaTrader 4", "close", "", A.map((b) => [iso(b.day).replaceAll("-", "."), "00:00", ...ohlc(b), b.volume >> 5])],
  ["MetaTrader 5", "close", "<DATE>,<OPEN>,<HIGH>,<LOW>,<CLOSE>,<TICKVOL>,<VOL>,<SPREAD>", A.map((b, i) => [iso(b.day).replaceAll("-", "."), ...ohlc(b), b.volume >> 5, 0, 2 + (i % 3)]), "\t"],
  ["STOCKHISTORY", "close", "XNAS:AAA\nDate,Close,Open,High,Low,Volume", A.map((b) => [serial(b.day), b.close, b.open, b.high, b.low, b.volume])],
  ["the ECB's portal", "close", "DATE,TIME PERIOD,US dollar/Euro (EXR.D.USD.EUR.SP00.A)", A.map((b) => [iso(b.day), intl("en-GB", { dateStyle: "medium" })(b.day), b.close])],
  ["the ECB's SDMX", "close", "KEY,FREQ,CURRENCY,TIME_PERIOD,OBS_VALUE,OBS_STATUS,DECIMALS,TITLE,UNIT_MULT", A.map((b) => ["EXR.D.USD.EUR.SP00.A", "D", "USD", iso(b.day), b.close, "A", 4, "Rate at 2.15 pm", 0])],
  ["a volume in an unknown language", "close", "Päivä,Kurssi,Vaihto", A.map((b) => [iso(b.day), b.close, b.volume])],
  ["a volume before its price, with no header", "close", "", A.map((b) => [iso(b.day), b.volume, b.close])],
  ["yfinance, for Lowe's", "close", "Price,Close,Open\nTicker,LOW,LOW\nDate", A.map((b) => [iso(b.day), b.close, b.open])],
  ["fields in rows", "close", "date,ticker,field,value", A.flatMap((b) => ["open", "close"].map((field) => [iso(b.day), "A", field, b[field]]))],
  ["pence beside weekdays and changes", "close", "Day,Date,Gold,Change %", A.map((b) => [intl("en", { weekday: "short" })(b.day), iso(b.day), `${b.close}p`, percent(b.change)])],
  ["a date in three columns", "close", "Year,Month,Day,Gold", A.map((b) => [...iso(b.day).split("-").map(Number), b.close])],
];

// prettier-ignore
const TWO_ASSETS = [
  ["yfinance by field", "adjusted", "Price,Adj Close,Adj Close,Close,Close,High,High,Volume,Volume\nTicker,AAA,BBB,AAA,BBB,AAA,BBB,AAA,BBB\nDate", both((a, b) => [iso(a.day), a.adjusted, b.adjusted, a.close, b.close, a.high, b.high, a.volume, b.volume])],
  ["yfinance by ticker", "close", "Ticker,AAA,AAA,AAA,AAA,AAA,BBB,BBB,BBB,BBB,BBB\nPrice,Open,High,Low,Close,Volume,Open,High,Low,Close,Volume\nDate", both((a, b) => [iso(a.day), ...ohlc(a), a.volume, ...ohlc(b), b.volume])],
  ["yfinance with a ticker that failed", "close", ",Close,Close,Close,Volume,Volume,Volume\n,AAA,OLD,BBB,AAA,OLD,BBB\nDate", both((a, b) => [iso(a.day), a.close, "", b.close, a.volume, "", b.volume])],
  ["a data frame's merged headings", "close", "Price,Close,,Open,\nTicker,AAA,BBB,AAA,BBB\nDate", both((a, b) => [iso(a.day), a.close, b.close, a.open, b.open])],
  ["flattened headings", "close", "Date,Close_AAA,Close_BBB,Open_AAA,Open_BBB,Volume_AAA,Volume_BBB", both((a, b) => [iso(a.day), a.close, b.close, a.open, b.open, a.volume, b.volume])],
  ["Bloomberg's builder", "close", "Start Date,2024-03-04\nEnd Date,2024-05-24\n\n,AAA,,BBB\n,Last Price,Volume,Last Price,Volume\nDates,PX_LAST,PX_VOLUME,PX_LAST,PX_VOLUME", [["2024-03-01", "#N/A N/A", "#N/A N/A", "#N/A N/A", "#N/A N/A"], ...both((a, b) => [iso(a.day), a.close, a.volume, b.close, b.volume])]],
  ["Bloomberg's builder, with one field", "close", "Start Date,2024-03-04\nEnd Date,2024-05-24\n\n,AAA,BBB\nDates,PX_LAST,PX_LAST", both((a, b) => [iso(a.day), a.close, b.close])],
  ["BDH, with a longer history beside a shorter", "close", "AAA,,,,BBB\nDate,PX_LAST,PX_VOLUME,,Date,PX_LAST,PX_VOLUME", [...A, {}].map((a, i) => { const b = B[i - 1] ?? { ...B[0], day: new Date("2024-03-01") }; return [a.day ? iso(a.day) : "", a.close ?? "", a.volume ?? "", "", iso(b.day), b.close, b.volume]; })],
  ["BDH, with no fields", "close", "AAA,,BBB", both((a, b) => [iso(a.day), a.close, iso(b.day), b.close])],
  ["Datastream", "close", "Start,2024-03-04\nEnd,2024-05-24\nFrequency,D\nName,AAA,BBB\nCode,@AAA(P),@BBB(P)\nCURRENCY,U$,U$", both((a, b) => [iso(a.day), a.close, b.close])],
  ["FRED", "close", "observation_date,AAA,BBB", [["2024-03-01", ".", "."], ...both((a, b) => [iso(a.day), a.close, b.close])]],
  ["a long table by ticker", "adjusted", "symbol,date,open,high,low,close,volume,adjusted", stacked((name, b) => [name, iso(b.day), ...ohlc(b), b.volume, b.adjusted])],
  ["a long table by date, with row numbers", "close", ",Date,Open,High,Low,Close,Volume,Name", both((a, b, i) => [[2 * i, iso(a.day), ...ohlc(a), a.volume, "AAA"], [2 * i + 1, iso(b.day), ...ohlc(b), b.volume, "BBB"]]).flat()],
  ["a long table with no header", "close", "", stacked((name, b) => [name, iso(b.day), ...ohlc(b), b.volume])],
  ["a long table in no order", "close", "Datum,Titel,Kurs", stacked((name, b) => [iso(b.day), name, b.close]).sort((x, y) => y[2] - x[2])],
  ["files that were pasted end to end", "close", "Date,Ticker,Close", stacked((name, b) => [iso(b.day), name, b.close]).toSpliced(60, 0, ["Date", "Ticker", "Close"])],
  ["CRSP, with a change of ticker", "close", "PERMNO,date,TICKER,COMNAM,PRC,VOL,RET,SHROUT", stacked((name, b, id) => [id, compact(b.day), b === A[0] ? "OLD" : name, `${name} INC`, b === B[5] ? -b.close : b.close, b.volume, b === A[0] ? "C" : b.change, 15_000])],
];

function expectRead(field, header, body, delimiter, assets) {
  const rows = [...(header ? head(header) : []), ...body];
  return [{ csv: toCsv(rows, delimiter) }, { cells: toCells(rows) }].map((source) => {
    const estimate = estimateCovariance(source);
    expect(estimate.covariance).toEqual(of(field, ...assets));
    expect(estimate.warnings).toEqual([]);
    return estimate;
  });
}

it.each(ONE_ASSET)("%s gives the %s", (_, field, header, body, delimiter?) => {
  expectRead(field, header, body, delimiter, [A]);
});

it.each(TWO_ASSETS)("%s gives each asset's %s, by name", (_, field, header, body) => {
  for (const { names } of expectRead(field, header, body, ",", [A, B])) expect(names).toEqual(["AAA", "BBB"]);
});

describe("a coin trades seven days a week", () => {
  const [coin] = market({ days: calendar(60, [0, 1, 2, 3, 4, 5, 6]), levels: [61_000], vol: 0.6 });
  const trades = (b) => [b.volume * 61.1, b.volume >> 2, b.volume / 2001, b.volume * 30.2, 0];
  // prettier-ignore
  it.each([
    ["Binance", "", (b) => [+b.day, ...ohlc(b), b.volume / 1e3, +b.day + 86_399_999, ...trades(b)]],
    ["Binance in microseconds", "", (b) => [1e3 * b.day, ...ohlc(b), b.volume / 1e3, 1e3 * b.day + 86_399_999_999, ...trades(b)]],
    ["Binance with a header", "open_time,open,high,low,close,volume,close_time,quote_volume,count,taker_buy_volume,taker_buy_quote_volume,ignore", (b) => [+b.day, ...ohlc(b), b.volume / 1e3, +b.day + 86_399_999, ...trades(b)]],
    ["Coinbase", "", (b) => [b.day / 1e3, b.low, b.high, b.open, b.close, b.volume / 1e3]],
    ["CryptoDataDownload", "https://www.example.com\nunix,date,symbol,open,high,low,close,Volume BTC,Volume USD", (b) => [b.day / 1e3, `${iso(b.day)} 00:00:00`, "BTC/USD", ...ohlc(b), b.volume / 1e3, b.volume * 61]],
    ["CoinGecko", "snapped_at,price,market_cap,total_volume", (b) => [`${iso(b.day)} 00:00:00 UTC`, b.close, b.close * 19e6, b.volume * 1e4]],
    ["CoinMarketCap", "timeOpen,timeClose,timeHigh,timeLow,name,open,high,low,close,volume,marketCap,timestamp", (b) => [b.day.toISOString(), ...Array(3).fill(`${iso(b.day)}T23:59:59.999Z`), 2781, ...ohlc(b), b.volume, b.close * 19e6, `${iso(b.day)}T23:59:59.999Z`]],
  ])("at %s", (_, header, row) => {
    const { covariance } = estimateCovariance({ csv: toCsv([...(header ? head(header) : []), ...coin.map(row)]) });
    expect(covariance).toEqual(covarianceOf([logReturns(coin.map(({ close }) => close))], 365));
  });
});

it.each(EXPECTED)("the file %s gives its known figures", (name, { vols, correlation, options, refusal }) => {
  const csv = fixture(name);
  if (refusal) expect(() => estimateCovariance({ csv })).toThrow(refusal);
  if (!vols) return;
  const estimate = estimateCovariance({ csv, ...options });
  expect(estimate.vols).toEqual(vols.map((vol) => expect.closeTo(vol, 7)));
  expect(estimate.correlation[0].at(-1)).toBeCloseTo(correlation ?? 1, 5);
});

it("what was taken and what was not is said", () => {
  expect(describeEstimate(estimateCovariance({ csv: fixture("ohlcv-yahoo.csv"), name: "data/AAA.csv" }))).toEqual([
    "Used 24 rows, 2024-03-04 to 2024-04-04, at 252 periods a year.",
    "Took Adj Close for AAA.",
    "Ignored Open, High, Low, Close: other fields of the quote.",
    "Ignored Volume: volume.",
  ]);
});

describe("assets are not taken for a bar", () => {
  const seeds = fc.integer({ min: 1, max: 1e6 });
  const table = (assets) => assets[0].map(({ day }, i) => [iso(day), ...assets.map((bars) => bars[i].close)]);

  it.each([
    "LOW,HD,OPEN,NAV,HIGH,BID,KEY,CAT,DE,F,GM,T,V,X,MA,BA,GE,KO,PG,MS",
    "Gold Price,Oil Price,High Yield,Low Vol",
  ])("for names such as %s", (header) => {
    const names = header.split(",");
    const assets = market({ levels: names.map((_, j) => 20 + 30 * j) });
    expect(estimateCovariance({ cells: [["Date", ...names], ...table(assets)] }).names).toEqual(names);
  });

  it("where indices start from 100 and move together", () => {
    const check = (seed, length, loading) => {
      const assets = market({ seed, days: calendar(length), levels: Array(6).fill(100), loading });
      expect(estimateCovariance({ cells: table(assets) }).covariance).toEqual(of("close", ...assets));
    };
    const loadings = fc.constantFrom(0.5, 0.9, 0.99);
    fc.assert(fc.property(seeds, fc.integer({ min: 4, max: 60 }), loadings, check), { seed: 1, numRuns: 200 });
  });

  it("where futures of successive months keep their order", () => {
    const rows = A.map(({ day, close }, i) => [
      iso(day),
      ...[0, 1, 2, 3].map((k) => close + k * (0.8 + 0.01 * (i % 7))),
    ]);
    expect(estimateCovariance({ cells: rows }).names).toHaveLength(4);
  });

  it("though any bar with no header is, in any order of its columns", () => {
    const orders = fc.shuffledSubarray(["open", "high", "low", "close"], { minLength: 4 });
    const check = (seed, order) => {
      const [bars] = market({ seed, levels: [75] });
      const cells = bars.map((bar) => [iso(bar.day), ...order.map((field) => bar[field])]);
      expect(estimateCovariance({ cells }).covariance).toEqual(of("close", bars));
    };
    fc.assert(fc.property(seeds, orders, check), { seed: 2, numRuns: 60 });
  });
});
