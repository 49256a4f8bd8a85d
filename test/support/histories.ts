// Made-up markets for the readers of price histories, and their covariance by the textbook's formula.
import { readFileSync } from "node:fs";
import { expect } from "vitest";

export const FIXTURES = new URL("../fixtures/histories/", import.meta.url);
export const fixture = (name) => readFileSync(new URL(name, FIXTURES), "utf8");
/** For each file, its volatilities and correlation, and for some the option without which it is refused. */
export const EXPECTED = Object.entries(JSON.parse(fixture("expected.json")));

export const iso = (day) => day.toISOString().slice(0, 10);
export const serial = (day) => (day - Date.UTC(1899, 11, 30)) / 86_400_000;
export const intl = (locale, options) => (day) => day.toLocaleString(locale, { timeZone: "UTC", ...options });

/** Dates from Monday 4 March 2024, on these days of the week. */
export function calendar(count, weekdays = [1, 2, 3, 4, 5]) {
  const all = Array.from({ length: 7 * count }, (_, i) => new Date(Date.UTC(2024, 2, 4 + i)));
  return all.filter((day) => weekdays.includes(day.getUTCDay())).slice(0, count);
}

/** Daily bars of assets that share a factor. `adjusted` takes out a dividend of 3% halfway. */
export function market({ seed = 1, days = calendar(60), levels = [180, 45], vol = 0.25, loading = 0.8 } = {}) {
  let state = 1 + ((seed * 7919) % 2_147_483_646);
  const uniform = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const round = (x) => Number(x.toFixed(2));
  const step = vol / Math.sqrt(252);
  const factor = days.map(normal);
  return levels.map((last) =>
    days.map((day, i) => {
      const open = round(last * Math.exp(0.3 * step * normal()));
      const close = round(open * Math.exp(step * (loading * factor[i] + Math.sqrt(1 - loading ** 2) * normal())));
      const high = round(Math.max(open, close) * (1 + 0.8 * step * uniform()));
      const low = round(Math.min(open, close) * (1 - 0.8 * step * uniform()));
      const adjusted = round(2 * i < days.length ? 0.97 * close : close);
      const change = close / last - 1;
      last = close;
      return { day, open, high, low, close, adjusted, change, volume: Math.round(2e6 * Math.exp(0.3 * normal())) };
    }),
  );
}

export const logReturns = (prices) => prices.slice(1).map((price, i) => Math.log(price) - Math.log(prices[i]));

/** (Σxy − Σx Σy / n) / (n − 1), a year, as a matcher. */
export function covarianceOf(returns, perYear = 252) {
  const sum = (list) => list.reduce((a, b) => a + b);
  const n = returns[0].length;
  const entry = (x, y) => (perYear * (sum(x.map((a, t) => a * y[t])) - (sum(x) * sum(y)) / n)) / (n - 1);
  return returns.map((x) => returns.map((y) => expect.closeTo(entry(x, y), 10)));
}

export function toCsv(rows, delimiter = ",") {
  const field = (cell) => (String(cell).includes(delimiter) ? `"${cell}"` : cell);
  return rows.map((row) => row.map(field).join(delimiter)).join("\r\n");
}

/** The cells that Excel makes of a file: numbers, serials for ISO dates, and 0 for a blank. */
export function toCells(rows) {
  const width = Math.max(...rows.map(({ length }) => length));
  const cell = (text = "") => {
    if (/^\d{4}-\d\d-\d\d$/.test(text)) return serial(new Date(text));
    return Number.isFinite(Number(text)) ? Number(text) : text;
  };
  return rows.map((row) => Array.from({ length: width }, (_, j) => cell(row[j])));
}
