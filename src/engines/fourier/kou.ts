// Kou's (2002) transform, with the drift that compensates the jumps taken into each fraction:
//
//   K = (z² − z) [ V/2 + T Σ λ ( p/((η₊ − 1)(η₊ − z)) + (1 − p)/((η₋ + 1)(η₋ + z)) ) ],
//
// where V is the diffusion's total variance and the sum is over the groups of jumps.
import { combined, type Complex, complex, over, plus, scaled, times } from "../../math/complex.js";
import type { Transform } from "./transform.js";

/** The jumps of one group in one direction. They add weight/(rate − side × z) to the bracket. */
interface Tail {
  readonly intensity: number;
  readonly chance: number;
  readonly side: 1 | -1;
  readonly rate: number;
  readonly weight: number;
}

export class KouTransform implements Transform {
  readonly variance: number;
  private readonly diffusion: number;
  /** Up and then down, for each group. */
  private readonly tails: Tail[] = [];

  /** The parameters are V, and then λ, p, η₊ and η₋ of each group. The derivative by the maturity holds V fixed. */
  constructor(
    [diffusion, ...jumps]: readonly number[],
    private readonly maturity: number,
  ) {
    this.diffusion = diffusion;
    for (let k = 0; k < jumps.length; k += 4) {
      const [intensity, upChance, upRate, downRate] = jumps.slice(k);
      const tail = (side: 1 | -1, chance: number, rate: number) =>
        this.tails.push({ intensity, chance, side, rate, weight: (maturity * intensity * chance) / (rate - side) });
      tail(1, upChance, upRate);
      tail(-1, 1 - upChance, downRate);
    }
    this.variance = this.tails.reduce((total, { weight, rate }) => total + (2 * weight) / (rate + 1), diffusion);
  }

  /** Where X ends, on average, if nothing jumps. */
  get drift(): number {
    return this.tails.reduce((total, { side, weight }) => total - side * weight, -this.diffusion / 2);
  }

  cumulant(re: number, im: number): Complex {
    let sumRe = this.diffusion / 2;
    let sumIm = 0;
    for (const { side, rate, weight } of this.tails) {
      if (weight === 0) continue;
      const room = rate - side * re;
      const share = weight / (room * room + im * im);
      sumRe += share * room;
      sumIm += share * side * im;
    }
    const sRe = re * (re - 1) - im * im;
    const sIm = im * (2 * re - 1);
    return complex(sRe * sumRe - sIm * sumIm, sRe * sumIm + sIm * sumRe);
  }

  gradient(z: Complex): Complex[] {
    const { tails, maturity } = this;
    const s = times(z, complex(z.re - 1, z.im));
    const parts = tails.map(({ intensity, chance, side, rate }) => {
      const pole = over(complex(1), complex(rate - side * z.re, -side * z.im));
      const perJump = scaled(1 / (rate - side), times(s, pole));
      const byRate = scaled(-maturity * intensity * chance, times(perJump, plus(pole, complex(1 / (rate - side)))));
      return { perJump, byRate };
    });
    const gradient = [scaled(0.5, s)];
    let byMaturity = complex(0);
    for (let k = 0; k < tails.length; k += 2) {
      const [{ intensity, chance }, up, down] = [tails[k], parts[k], parts[k + 1]];
      const mean = combined(chance, up.perJump, 1 - chance, down.perJump);
      const byChance = combined(maturity * intensity, up.perJump, -maturity * intensity, down.perJump);
      gradient.push(scaled(maturity, mean), byChance, up.byRate, down.byRate);
      byMaturity = combined(1, byMaturity, intensity, mean);
    }
    return [...gradient, byMaturity];
  }

  hasMoment(power: number, isNearby: boolean): boolean {
    return this.tails.every(({ side, rate, weight }) => side * power < rate || (weight === 0 && !isNearby));
  }

  /** Far out only the diffusion is left. It has done its work some three of its own widths up. */
  descent(x: number, from: number): number {
    return Math.atan2(x - this.drift - this.diffusion * from, 3 * Math.sqrt(this.diffusion));
  }
}
