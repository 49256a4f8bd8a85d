// How a later build may differ from a release. Each function lists the breaks that it finds, in words.

/** As shares of the largest number of their kind. Greeks have no error bar, and an implied value has its price's. */
export const SHARE = { greek: 0.02, implied: 2e-3, exact: 1e-9 };
/** A bar may not pass a wrong price by being wide: it is at most this many released bars, or this share of the price. */
const WIDEST = { bars: 10, share: 0.02 };
/** What varies with the engine, and is held only to be there. */
const FREE = /^(error|greeksError|method|message|level|points|ms|milliseconds)$/;

const show = (value) => JSON.stringify(value);
const differs = (where, was, is) => [`${where} was ${show(was)}, and is ${show(is)}`];
const sizeOf = (values) => Math.max(0, ...[values].flat(3).map((x) => (typeof x === "number" ? Math.abs(x) : 0)));

export function priceBreaks(where, was, is) {
  const isNear = Math.abs(is.price - was.price) <= was.error + is.error + 1e-12 * Math.abs(was.price);
  const isSharp = is.error <= Math.max(WIDEST.bars * was.error, WIDEST.share * was.price, 1e-9);
  if (typeof is.price === "number" && isNear && isSharp) return [];
  return differs(where, `${was.price} ± ${was.error}`, `${is.price} ± ${is.error}`);
}

/** Lists keep their length and objects their fields. Blanks may fill, and an error value may change its words. */
export function valueBreaks(where, was, is, share, size = sizeOf(was)) {
  if (was === null || was === "") return [];
  if (typeof was === "number") {
    return typeof is === "number" && Math.abs(is - was) <= share * size + 1e-12 ? [] : differs(where, was, is);
  }
  if (typeof was !== "object") return was === is ? [] : differs(where, was, is);
  if (typeof is !== "object" || is === null) return differs(where, was, is);
  if (Array.isArray(was)) {
    if (is.length !== was.length) return differs(where, was, is);
    return was.flatMap((entry, k) => valueBreaks(`${where}[${k + 1}]`, entry, is[k], share, size));
  }
  return Object.keys(was).flatMap((name) => fieldBreaks(`${where}.${name}`, name, was, is, share));
}

function fieldBreaks(where, name, was, is, share, size) {
  if (was[name] === null || was[name] === "") return [];
  if (name === "price" && typeof was.price === "number") return priceBreaks(where, was, is);
  if (FREE.test(name)) return typeof is[name] === typeof was[name] ? [] : differs(where, was[name], is[name]);
  return valueBreaks(where, was[name], is[name], /^(notional|row)$/.test(name) ? SHARE.exact : share, size);
}

/** A table under a header keeps its rows, and its columns in their places. More columns may follow. */
export function tableBreaks(where, [header, ...rows], table, share) {
  if (!Array.isArray(table) || table.length !== rows.length + 1) return differs(where, [header, ...rows], table);
  if (header.some((label, j) => table[0][j] !== label)) return differs(`${where}: the header`, header, table[0]);
  const named = (row) => Object.fromEntries(header.map((label, j) => [label, row[j]]));
  return rows.flatMap((row, i) =>
    header.flatMap((label, j) => {
      const size = sizeOf(rows.map((other) => other[j]));
      const at = `${where}: ${label} in row ${i + 1}`;
      return fieldBreaks(at, label, named(row), named(table[i + 1]), j === 0 ? SHARE.exact : share, size);
    }),
  );
}

/** Labelled numbers above a table. Formulas point into both, so neither may move. */
function greeksBreaks(where, was, is) {
  const top = was.findIndex(([label]) => label === "asset");
  const labels = (rows) => rows.slice(0, top).map(([label]) => label);
  const named = (rows) => Object.fromEntries(rows.slice(0, top));
  return [
    ...valueBreaks(`${where}: the labels`, labels(was), labels(is), 0),
    ...valueBreaks(where, named(was), named(is), SHARE.greek),
    ...tableBreaks(where, was.slice(top), is.slice(top), SHARE.greek),
  ];
}

/** `was` and `is` are what `evaluate` gives. */
export function formulaBreaks(formula, was, is) {
  const [, id, first] = /^=(\w+)\(([^,]*)/.exec(formula);
  if (Array.isArray(was.shown) !== Array.isArray(is.shown) || is.shown.error) {
    return differs(formula, was.shown, is.shown);
  }
  if (was.errors) {
    const prices = ({ shown, errors }) =>
      [].concat(shown).map((row, i) => [].concat(row).map((price, j) => ({ price, error: errors[i]?.[j] })));
    return valueBreaks(formula, prices(was), prices(is), 0);
  }
  if (first === '"error"') return is.shown[0][0] >= 0 ? [] : differs(formula, was.shown, is.shown);
  if (id === "SGGREEKS") return greeksBreaks(formula, was.shown, is.shown);
  if (id === "SGCONVERGENCE") {
    const ends = ({ shown }) => [shown[0], shown.at(-1)];
    return tableBreaks(formula, ends(was), ends(is), 0);
  }
  const share = { SGLADDER: SHARE.greek, SGRISK: SHARE.greek, SGGRID: SHARE.greek, SGIMPLY: SHARE.implied }[id];
  const breaks = ["SGLADDER", "SGBOOK", "SGPCA"].includes(id) ? tableBreaks : valueBreaks;
  return breaks(formula, was.shown, is.shown, share ?? SHARE.exact);
}

/** A function may gain optional parameters at its end, unless it ends in a repeating one, which they would displace. */
export function signatureBreaks(was, is) {
  if (!is) return [`${was.id} is gone`];
  const added = is.parameters.slice(was.parameters.length);
  const mayGrow = !was.parameters.at(-1)?.repeating && added.every(({ optional }) => optional);
  const parameters = was.parameters.map((p, k) => ({ ...p, optional: p.optional || is.parameters[k]?.optional }));
  const options = { volatile: false, stream: false };
  const kept = mayGrow ? is.parameters.slice(0, parameters.length) : is.parameters;
  return valueBreaks(
    was.id,
    { ...was, parameters, options: { ...options, ...was.options } },
    { ...is, parameters: kept, options: { ...options, ...is.options } },
    0,
  );
}
