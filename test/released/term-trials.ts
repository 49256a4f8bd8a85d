// A term's released declaration as trades to try, so that it is held by what the library does with it.
const without = (trade, name) => Object.fromEntries(Object.entries(trade).filter(([key]) => key !== name));

/** The trade with one term under another name. */
function renamed(trade, name, alias) {
  return { ...without(trade, name), [alias]: trade[name] };
}

/** A name as people also type it. */
function spellings({ name, value = name, aliases = [] }) {
  return [
    ...new Set([...aliases, value.toUpperCase(), value.replace(/[A-Z]/g, "_$&"), value.replace(/[A-Z]/g, " $&")]),
  ];
}

/** For each end of a term's range, trades that use it, the least to solve first. */
function atEnds({ name, shape, range, maxLength }, host) {
  const inset = 1e-9 * Math.min(1, range.max - range.min);
  const ends = [range.openMin ? range.min + inset : range.min, range.openMax ? range.max - inset : range.max];
  const certain = { ...without(host, "level"), maturity: 100, vols: 0, rate: 0, dividends: 0 };
  const expired = { ...host, maturity: 0, ...(host.outerType && { outerMaturity: 0 }) };
  const uncorrelated = (value) => [0, 1].map((i) => [0, 1].map((j) => (i === j ? Math.abs(value) : 0)));
  const values = ends.map((end) => (shape === "matrix" ? uncorrelated(end) : end));
  if (name === "exerciseTimes") values.push(Array.from({ length: maxLength }, (_, k) => (k + 1) / 16));
  return values.map((value) => [expired, certain].map((trade) => ({ ...trade, [name]: value })));
}

/**
 * What to record of a term. An end of its range that another rule refuses is left out.
 * @param accepts whether the release prices a trade
 */
export function trialsOf(term, hosts, accepts) {
  const { name, aliases, shape, range, choices } = term;
  const live = hosts.find((trade) => name in trade);
  if (!live) throw new Error(`No trade of HOSTS has the term ${name}.`);
  // A model's own terms are all required, so a name that missed one would be refused, with nothing to solve.
  const host = term.models?.includes("blackscholes") === false ? { ...live, maturity: 0 } : live;
  if (shape !== "choice") {
    const ends = atEnds(term, host).flatMap((trades) => trades.find(accepts) ?? []);
    const first = [host[name]].flat()[0];
    const forms = { perAsset: [first, [host.spots].flat().map(() => first)], pairwise: [first], list: [[first]] };
    const shapes = (forms[shape] ?? []).filter((value) => accepts({ ...host, [name]: value }));
    return { name, aliases, shape, range, host, shapes, ends };
  }
  const hostOf = (value) =>
    [...hosts.filter((trade) => trade[name] === value), ...[host, ...hosts].map((t) => ({ ...t, [name]: value }))].find(
      accepts,
    );
  const listed = choices.map(({ value, aliases = [] }) => ({ value, aliases, host: hostOf(value) }));
  return { name, aliases, shape, default: term.default, host, choices: listed };
}

/** Pairs of trades that must give the same bits: one as the release declared it, and one in another spelling. */
export function synonyms({ name, aliases, host, choices = [], default: usual }) {
  const usualHost = choices.find(({ value }) => value === usual)?.host;
  return [
    ...spellings({ name, aliases }).map((alias) => [host, renamed(host, name, alias)]),
    ...choices.flatMap((choice) => spellings(choice).map((alias) => [choice.host, { ...choice.host, [name]: alias }])),
    ...(usualHost ? [[usualHost, without(usualHost, name)]] : []),
  ];
}
