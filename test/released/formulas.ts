// Works out a sheet's formulas through Microsoft's runtime. It reads as much of Excel's grammar as stored sheets use.
export function placeOf(address) {
  const [, letter, row] = /^([A-Z])(\d+)$/.exec(address);
  return [row - 1, letter.charCodeAt(0) - 65];
}

function argument(text, cells, blank) {
  if (text === "") return null;
  if (text.startsWith('"')) return [[text.slice(1, -1)]];
  if (text.startsWith("AVERAGE(")) {
    const values = argument(text.slice(8, -1), cells, blank).flat();
    return [[values.reduce((a, b) => a + b) / values.length]];
  }
  if (!/^[A-Z]/.test(text)) return [[text.endsWith("%") ? text.slice(0, -1) / 100 : Number(text)]];
  const [[top, left], [bottom, right] = [top, left]] = text.split(":").map(placeOf);
  const span = (from, to) => Array.from({ length: to - from + 1 }, (_, k) => from + k);
  return span(top, bottom).map((i) => span(left, right).map((j) => cells[i]?.[j] ?? blank));
}

function call(excel, id, args) {
  const { parameters } = excel.metadata.functions.find((entry) => entry.id === id);
  const passed = parameters.map(({ repeating, dimensionality }, k) => {
    if (repeating) return args.slice(k);
    return (dimensionality === "matrix" ? args[k] : args[k]?.[0][0]) ?? null;
  });
  return excel.call(id, ...passed);
}

/** The call that gives the error bars of a formula that shows bare prices, if it is one. */
function errorCall(id, args) {
  const ERROR = [["error"]];
  if (id === "SGPRICE") return ["SGRISK", [ERROR, ...args]];
  if (["SGRISK", "SGGRID"].includes(id) && args[0][0][0] === "price") return [id, [ERROR, ...args.slice(1)]];
  if (id !== "SGPUT" && id !== "SGCALL") return undefined;
  const isCovariance = args[5].length > 1 && args[5][0].length > 1;
  const names = ["spots", "weights", "strike", "maturity", "rate", isCovariance ? "covariance" : "vols"];
  const pairs = names.flatMap((name, k) => (args[k] ? [[[name]], args[k]] : []));
  return ["SGRISK", [ERROR, [["type"]], [[id.slice(2)]], ...pairs, ...args.slice(6)]];
}

/** What a formula shows, with the error bars of bare prices. A blank is 0 on the desktop, and null on the web. */
export async function evaluate(excel, formula, cells, blank) {
  const [, id, list] = /^=(\w+)\((.*)\)$/.exec(formula);
  const args = [...`${list},`.matchAll(/\s*("[^"]*"|[^,]*),/g)].map(([, text]) => argument(text, cells, blank));
  const bars = errorCall(id, args);
  const [shown, errors] = await Promise.all([call(excel, id, args), bars && call(excel, ...bars)]);
  return { shown, errors };
}
