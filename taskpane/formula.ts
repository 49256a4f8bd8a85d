// The little that the pane reads from a formula's text.

const CALL = /(?<![\w.])(?:_xldudf_)?SG[A-Z]+\(/gi;

/** Text and quoted sheet names may hold anything, brackets and function names included. */
function withoutQuotes(formula: string): string {
  return formula.replace(/"[^"]*"|'[^']*'/g, "");
}

export function callsAddIn(formula: string): boolean {
  return withoutQuotes(formula).search(CALL) >= 0;
}

/** Whether the formula is one call of one of our functions and nothing else, so that its result is the cell's value. */
export function isBareCall(formula: string): boolean {
  const text = withoutQuotes(formula)
    .replace(/\s/g, "")
    .replace(/^=[+@]?/, "");
  if (text.search(CALL) !== 0 || text.match(CALL)?.length !== 1) return false;
  let depth = 0;
  for (let i = 0; i < text.length; i++) {
    if (text[i] === "(") depth++;
    else if (text[i] === ")" && --depth === 0) return i === text.length - 1;
  }
  return false;
}
