// The loops in which an ADI step spends its time, each over a whole grid. ../simd/assembly/adi.ts has them again in
// WebAssembly SIMD, with the same operations in the same order, so that both give the same bits. Change them together.
import { type Allocator, type Floats, plainFloats } from "../simd/floats.js";
import type { FactorLines } from "./factor-lines.js";
import type { PriceLines } from "./price-lines.js";

/** A mixed derivative by two factors. */
export interface Cross {
  readonly strides: readonly [number, number];
  /** For each price line. */
  readonly weights: Floats;
}

export interface Loops extends Allocator {
  /** out += (times · A + plus) u along the price, with each line's `diagonal` in place of its growth. */
  applyPrice(price: PriceLines, diagonal: Floats, u: Floats, times: number, plus: number, out: Floats): void;
  /**
   * Adds to `out` what each price line takes from its two neighbours along a factor.
   * @param mixing for each line, the weight of the mixed derivative by that factor and the price
   */
  applyFactor(
    factor: FactorLines,
    price: PriceLines,
    mixing: Floats,
    u: Floats,
    times: number,
    timesMixed: number,
    out: Floats,
  ): void;
  /** out += times · cross u, on price lines of n nodes. */
  applyCross(cross: Cross, n: number, u: Floats, times: number, out: Floats): void;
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

// In the recurrences along the price two lines go together, as each alone would wait on its own last result.
export const PLAIN_LOOPS: Loops = {
  floats: plainFloats,

  applyPrice({ n, lines, differences, diffusion, drift }, diagonal, u, times, plus, out) {
    const { down: down1, up: up1 } = differences.first;
    const { down: down2, up: up2 } = differences.second;
    const last = n - 1;
    for (let line = 0; line < lines; line++) {
      const a = times * diffusion[line];
      const b = times * drift[line];
      const c = times * diagonal[line] + plus;
      let i = line * n;
      let here = u[i];
      let fall = 0;
      for (let j = 0; j < last; j++, i++) {
        const next = u[i + 1];
        const rise = next - here;
        out[i] += (a * up2[j] + b * up1[j]) * rise - (a * down2[j] + b * down1[j]) * fall + c * here;
        fall = rise;
        here = next;
      }
      out[i] += c * here - (a * down2[last] + b * down1[last]) * fall;
    }
  },

  applyFactor(factor, { n, lines, differences: { across } }, mixing, u, times, timesMixed, out) {
    for (let line = 0; line < lines; line++) {
      let i = line * n;
      const place = ((i / factor.stride) | 0) % factor.n;
      const below = (place > 0 ? -1 : 2) * factor.stride;
      const above = (place < factor.n - 1 ? 1 : -2) * factor.stride;
      const down = times * factor.down[place];
      const up = times * factor.up[place];
      const mixed = timesMixed * mixing[line];
      let low = u[i + below];
      let high = u[i + above];
      for (let j = 0, before = 0; j < n - 1; j++, i++) {
        const nextLow = u[i + below + 1];
        const nextHigh = u[i + above + 1];
        out[i] += down * low + up * high + mixed * across[j] * (nextHigh - nextLow - before);
        before = high - low;
        low = nextLow;
        high = nextHigh;
      }
      out[i] += down * low + up * high;
    }
  },

  applyCross({ strides, weights }, n, u, times, out) {
    const same = strides[0] + strides[1];
    const opposed = strides[0] - strides[1];
    for (let line = 0; line < weights.length; line++) {
      const weight = times * weights[line];
      if (weight === 0) continue;
      for (let i = line * n, end = i + n; i < end; i++) {
        out[i] += weight * (u[i + same] + u[i - same] - u[i + opposed] - u[i - opposed]);
      }
    }
  },

  factorPrice(price, alpha, damping) {
    const { n, lines, held, scale, behind, ahead, diffusion, drift, growth, first, way } = price;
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

  eliminatePrice({ n, lines, scale, behind, first, way }, r, y) {
    for (let p = 0; p < lines; p += 2) {
      const gap = p + 1 < lines ? n : 0;
      for (let m = 0, i = p * n + first, one = 0, other = 0; m < n; m++, i += way) {
        one = scale[i] * r[i] + behind[i] * one;
        other = scale[i + gap] * r[i + gap] + behind[i + gap] * other;
        y[i] = one;
        y[i + gap] = other;
      }
    }
  },

  substitutePrice({ n, lines, ahead, first, way }, x) {
    for (let p = 0; p < lines; p += 2) {
      const gap = p + 1 < lines ? n : 0;
      for (let m = 0, i = p * n + n - 1 - first, one = 0, other = 0; m < n; m++, i -= way) {
        one = x[i] + ahead[i] * one;
        other = x[i + gap] + ahead[i + gap] * other;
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
