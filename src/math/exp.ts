// The exponential, inline. `Math.exp` leaves the compiled code, which takes several times as long.

const REACH = 16;
const CELLS_PER_UNIT = 64;
const AT_CELLS = Float64Array.from({ length: 2 * REACH * CELLS_PER_UNIT + 1 }, (_, k) =>
  Math.exp(k / CELLS_PER_UNIT - REACH),
);

/** eˣ to a relative 1e-15, by Taylor's series about a table. */
export function exp(x: number): number {
  if (!(Math.abs(x) < REACH)) return Math.exp(x);
  const cell = ((x + REACH) * CELLS_PER_UNIT + 0.5) | 0;
  const h = x - (cell / CELLS_PER_UNIT - REACH);
  return AT_CELLS[cell] * (1 + h + h * h * (1 / 2 + h * (1 / 6) + h * h * (1 / 24 + h * (1 / 120))));
}
