// Heston's (1993) transform: K = v₀B + κθI, with B and I as in riccati.ts.
import { combined, type Complex, complex, scaled } from "../../math/complex.js";
import { decayed } from "../../models/axes.js";
import { Riccati } from "./riccati.js";
import type { Transform } from "./transform.js";

export class HestonTransform implements Transform {
  readonly variance: number;
  private readonly riccati: Riccati;
  private readonly v0: number;
  private readonly kappa: number;
  private readonly theta: number;

  constructor(
    [v0, kappa, theta, xi, rho]: readonly number[],
    private readonly maturity: number,
  ) {
    [this.v0, this.kappa, this.theta] = [v0, kappa, theta];
    this.riccati = new Riccati(kappa, xi, rho, maturity);
    const remembered = decayed(kappa, maturity);
    this.variance = v0 * remembered + theta * Math.max(0, maturity - remembered);
  }

  cumulant(re: number, im: number): Complex {
    const { riccati, v0, kappa, theta } = this;
    riccati.solve(re, im);
    return complex(
      v0 * riccati.bRe + kappa * theta * riccati.integralRe,
      v0 * riccati.bIm + kappa * theta * riccati.integralIm,
    );
  }

  gradient(z: Complex): Complex[] {
    const { riccati, v0, kappa, theta } = this;
    riccati.solve(z.re, z.im);
    const terms = riccati.terms();
    const [b, integral] = [complex(riccati.bRe, riccati.bIm), complex(riccati.integralRe, riccati.integralIm)];
    const [byKappa, byXi, byRho] = riccati.byParameters(terms, riccati.slopes(terms, v0, kappa * theta));
    const byMaturity = combined(v0, riccati.byMaturity(terms), kappa * theta, b);
    return [b, combined(1, byKappa, theta, integral), scaled(kappa, integral), byXi, byRho, byMaturity];
  }

  hasMoment(power: number): boolean {
    return this.riccati.isFinite(power);
  }

  descent(x: number): number {
    return this.riccati.descent(x, this.v0 + this.kappa * this.theta * this.maturity);
  }
}
