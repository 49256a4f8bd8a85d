// The loops in which an ADI step spends its time, each over a whole grid. ../simd/assembly/adi.ts has them again in
// WebAssembly SIMD, with the same operations in the same order, so that both give the same bits. Change them together.
import { type Allocator, type Floats, plainFloats } from "../simd/floats.js";
import type { FactorLines } from "./factor-lines.js";
import type { PriceLines } from "./price-lines.js";

/** What a price line takes from its neighbours along one further axis. An axis that a grid lacks has one node, and zeros. */
export interface Side {
  readonly n: number;
  /** For each node of that axis: see `FactorLines` and `Differences`. */
  readonly down: Floats;
  readonly up: Floats;
  readonly across: Floats;
  /** For each price line, the coefficient of the mixed derivative by that axis and the price. */
  readonly mixing: Floats;
}

export interface Coefficients {
  readonly price: PriceLines;
  readonly sides: readonly Side[];
  /** For each price line, the coefficient of the mixed derivative by both further axes. */
  readonly crossing: Floats;
}

/** A second difference along one axis, as the weights of each node's neighbours times `across`, which is 0 at the ends. */
export interface Bend {
  readonly stride: number;
  readonly down: Floats;
  readonly up: Floats;
  readonly across: Floats;
}

export interface Loops extends Allocator {
  /** Sets `out` to (times · Σ Aₖ + timesMixed · M + plus) u, with M the mixed terms, or adds that to it. */
  applyOperator(
    coefficients: Coefficients,
    u: Floats,
    times: number,
    timesMixed: number,
    plus: number,
    isAdded: boolean,
    out: Floats,
  ): void;
  /** out += times · mask · bend u. */
  addBend(bend: Bend, u: Floats, times: number, out: Floats, mask?: Floats): void;
  /** Sets `scale`, `behind` and `ahead`: see `PriceLines.factor`. */
  factorPrice(price: PriceLines, alpha: number, damping?: Floats): void;
  /** Sets y from r. They may be one array. */
  eliminatePrice(price: PriceLines, r: Floats, y: Floats): void;
  /** Turns y into x, in place. */
  substitutePrice(price: PriceLines, x: Floats): void;
  /** The way back of `PriceLines.brennanSchwartz`, where `force` holds the y of the old force. */
  substituteAbove(price: PriceLines, x: Floats, u: Floats, obstacle: Floats, force: Floats): void;
  /** See `FactorLines.solve`. */
  solveFactor(factor: FactorLines, x: Floats, stride: number): void;
  /** Ikonen and Toivanen's correction: node by node, changes the force and x alike, to the least that keeps u + x above. */
  project(x: Floats, u: Floats, obstacle: Floats, force: Floats): void;
  /** Multiplies the force by `carried`, and sets x = r + force. */
  addForce(r: Floats, force: Floats, carried: number, x: Floats): void;
  addTo(u: Floats, change: Floats): void;
}

/** The distance to a neighbour. At an end, the node two places in stands for the one that is missing. */
function towards(way: number, place: number, places: number, stride: number): number {
  return (place + way >= 0 && place + way < places ? way : places > 1 ? -2 * way : 0) * stride;
}

// In the recurrences along the price two lines go together, as each alone would wait on its own last result.
export const PLAIN_LOOPS: Loops = {
  floats: plainFloats,

  // prettier-ignore
  applyOperator({ price, sides: [rows, planes], crossing }, u, times, timesMixed, plus, isAdded, out) {
    const { n, diffusion, drift, growth, differences: { first, second, across } } = price;
    const { down: down1, up: up1 } = first, { down: down2, up: up2 } = second;
    const hasRows = rows.n > 1, hasPlanes = planes.n > 1;
    for (let plane = 0, line = 0, i = 0; plane < planes.n; plane++) {
      const back = towards(-1, plane, planes.n, n * rows.n), forth = towards(1, plane, planes.n, n * rows.n);
      const backs = times * planes.down[plane], forths = times * planes.up[plane];
      for (let row = 0; row < rows.n; row++, line++) {
        const low = towards(-1, row, rows.n, n), high = towards(1, row, rows.n, n);
        const lows = times * rows.down[row], highs = times * rows.up[row];
        const a = times * diffusion[line];
        const b = times * drift[line];
        const c = times * growth[line] + plus - (lows + highs + (backs + forths));
        const byRow = timesMixed * rows.across[row] * rows.mixing[line];
        const byPlane = timesMixed * planes.across[plane] * planes.mixing[line];
        const byBoth = timesMixed * rows.across[row] * planes.across[plane] * crossing[line];
        // The sum of the further axes' first differences, at the node before and at this one.
        let before = 0;
        let twist = byRow * (u[i + high] - u[i + low]) + byPlane * (u[i + forth] - u[i + back]);
        for (let j = 0, fall = 0; j < n; j++, i++) {
          const here = u[i], next = j < n - 1 ? i + 1 : i;
          const rise = u[next] - here;
          let total = (a * up2[j] + b * up1[j]) * rise - (a * down2[j] + b * down1[j]) * fall + c * here;
          fall = rise;
          if (hasRows) {
            let after = byRow * (u[next + high] - u[next + low]);
            let sides = lows * u[i + low] + highs * u[i + high];
            if (hasPlanes) {
              after += byPlane * (u[next + forth] - u[next + back]);
              const corners = u[i + high + forth] + u[i + low + back] - (u[i + high + back] + u[i + low + forth]);
              sides += backs * u[i + back] + forths * u[i + forth] + byBoth * corners;
            }
            total += sides + across[j] * (after - before);
            before = twist;
            twist = after;
          }
          out[i] = isAdded ? out[i] + total : total;
        }
      }
    }
  },

  addBend({ stride, down, up, across }, u, times, out, mask) {
    const n = up.length;
    for (let start = 0; start < u.length; start += n * stride) {
      for (let j = 1, i = start + stride; j < n - 1; j++) {
        const weight = times * across[j];
        for (const end = i + stride; i < end; i++) {
          const bend = weight * (down[j] * (u[i - stride] - u[i]) + up[j] * (u[i + stride] - u[i]));
          out[i] += mask ? mask[i] * bend : bend;
        }
      }
    }
  },

  factorPrice(price, alpha, damping) {
    const { n, matrices: lines, held, scale, behind, ahead, diffusion, drift, growth, first, way } = price;
    const { first: back1, second: back2 } = price.back;
    const { first: forth1, second: forth2 } = price.forth;
    for (let p = 0; p < lines; p += 2) {
      const q = Math.min(p + 1, lines - 1);
      const moreP = damping?.[p] ?? 0, moreQ = damping?.[q] ?? 0; // prettier-ignore
      const aP = alpha * (diffusion[p] + moreP), bP = alpha * drift[p], cP = 1 - alpha * growth[p]; // prettier-ignore
      const aQ = alpha * (diffusion[q] + moreQ), bQ = alpha * drift[q], cQ = 1 - alpha * growth[q]; // prettier-ignore
      for (let m = 0, j = first, aheadP = 0, aheadQ = 0; m < n; m++, j += way) {
        const i = p * n + j, k = q * n + j, free = j === held ? 0 : 1; // prettier-ignore
        let backP = aP * back2[j] + bP * back1[j], forthP = aP * forth2[j] + bP * forth1[j]; // prettier-ignore
        let backQ = aQ * back2[j] + bQ * back1[j], forthQ = aQ * forth2[j] + bQ * forth1[j]; // prettier-ignore
        if (damping && (backP < 0 || forthP < 0 || backQ < 0 || forthQ < 0) && m > 0 && m < n - 1) {
          const lackP = Math.min(0, backP, forthP), lackQ = Math.min(0, backQ, forthQ); // prettier-ignore
          backP -= lackP;
          forthP -= lackP;
          backQ -= lackQ;
          forthQ -= lackQ;
        }
        const scaleP = (scale[i] = free / (free * (forthP + backP * (1 - aheadP)) + cP));
        const scaleQ = (scale[k] = free / (free * (forthQ + backQ * (1 - aheadQ)) + cQ));
        behind[i] = backP * scaleP;
        behind[k] = backQ * scaleQ;
        ahead[i] = aheadP = forthP * scaleP;
        ahead[k] = aheadQ = forthQ * scaleQ;
      }
    }
  },

  eliminatePrice({ n, lines, matrices, scale, behind, first, way }, r, y) {
    for (let p = 0; p < lines; p += 2) {
      const gap = p + 1 < lines ? n : 0;
      const skip = matrices > 1 ? gap : 0;
      for (let m = 0, i = p * n + first, k = i % (matrices * n), one = 0, other = 0; m < n; m++, i += way, k += way) {
        one = scale[k] * r[i] + behind[k] * one;
        other = scale[k + skip] * r[i + gap] + behind[k + skip] * other;
        y[i] = one;
        y[i + gap] = other;
      }
    }
  },

  substitutePrice({ n, lines, matrices, ahead, first, way }, x) {
    for (let p = 0; p < lines; p += 2) {
      const gap = p + 1 < lines ? n : 0;
      const skip = matrices > 1 ? gap : 0;
      const start = p * n + n - 1 - first;
      for (let m = 0, i = start, k = i % (matrices * n), one = 0, other = 0; m < n; m++, i -= way, k -= way) {
        one = x[i] + ahead[k] * one;
        other = x[i + gap] + ahead[k + skip] * other;
        x[i] = one;
        x[i + gap] = other;
      }
    }
  },

  substituteAbove({ n, lines, held, scale, behind, ahead, first, way }, x, u, obstacle, force) {
    for (let line = 0; line < lines; line++) {
      for (let m = 0, j = n - 1 - first, change = 0, passed = 0; m < n; m++, j -= way) {
        const i = line * n + j;
        change = ahead[i] * change - force[i];
        const lift = obstacle[j] - u[i] - x[i] - change;
        if (lift > 0 && j !== held) {
          change += lift;
          // Elimination would have passed this lift on to the node before, which so needs less of a force.
          if (passed > 0) force[i + way] = Math.max(0, force[i + way] - passed * lift);
          const stiffness = 1 / scale[i];
          force[i] = stiffness * lift;
          passed = stiffness * behind[i];
        } else {
          force[i] = passed = 0;
        }
        x[i] += change;
      }
    }
  },

  solveFactor({ n, scale, behind, ahead, farBehind, farAhead }, x, stride) {
    const addRow = (row: number, weight: number, offset: number) => {
      for (let i = row, end = row + stride; i < end; i++) x[i] += weight * x[i + offset];
    };
    for (let start = 0; start < x.length; start += n * stride) {
      const first = scale[0];
      for (let i = start; i < start + stride; i++) x[i] *= first;
      for (let j = 1, i = start + stride; j < n; j++) {
        const own = scale[j];
        const carried = behind[j];
        for (const end = i + stride; i < end; i++) x[i] = own * x[i] + carried * x[i - stride];
      }
      addRow(start + (n - 1) * stride, farBehind, -2 * stride);
      for (let j = n - 2; j >= 0; j--) addRow(start + j * stride, ahead[j], stride);
      addRow(start, farAhead, 2 * stride);
    }
  },

  project(x, u, obstacle, force) {
    for (let i = 0; i < x.length; i++) {
      const free = x[i] - force[i];
      const lift = obstacle[i] - u[i] - free;
      x[i] = free + (force[i] = lift > 0 ? lift : 0);
    }
  },

  addForce(r, force, carried, x) {
    for (let i = 0; i < x.length; i++) x[i] = r[i] + (force[i] *= carried);
  },

  addTo(u, change) {
    for (let i = 0; i < u.length; i++) u[i] += change[i];
  },
};
