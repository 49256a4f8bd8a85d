// Schöbel and Zhu's (1999) transform. The square of the volatility is a Heston variance with 2κ and 2ξ, plus terms in
// m = κθ. In the notation of riccati.ts,
//
//   K = y₀²B + ξ²I + m y₀ L + m²R,   L = sT² (cosh x − 1)/(x²D),
//   R = sT³ [x (x cosh x − sinh x) + p (x sinh x − 2 cosh x + 2)] / (2x⁴D).
import { combined, type Complex, complex, minus, plus, scaled, times } from "../../math/complex.js";
import { decayed } from "../../models/axes.js";
import { Riccati, type Terms } from "./riccati.js";
import type { Transform } from "./transform.js";

export class SchobelZhuTransform implements Transform {
  readonly variance: number;
  private readonly riccati: Riccati;
  private readonly y0: number;
  private readonly kappa: number;
  private readonly theta: number;
  private readonly xi: number;

  constructor(
    [y0, kappa, theta, xi, rho]: readonly number[],
    private readonly maturity: number,
  ) {
    [this.y0, this.kappa, this.theta, this.xi] = [y0, kappa, theta, xi];
    this.riccati = new Riccati(2 * kappa, 2 * xi, rho, maturity);
    const remembered = decayed(2 * kappa, maturity);
    const noise = (xi * xi * maturity * decayed(kappa, maturity)) / 2;
    this.variance = y0 * y0 * remembered + theta * theta * Math.max(0, maturity - remembered) + noise;
  }

  /** L and R, and what they are made of. */
  private reversion({ s, p, overD, of }: Terms) {
    const [versine, slope] = of.versines();
    const unit = scaled(this.maturity ** 2, times(s, overD));
    const r = scaled(this.maturity / 2, times(unit, plus(of.bessel, times(p, slope))));
    return { l: times(unit, versine), r, unit, slope };
  }

  cumulant(re: number, im: number): Complex {
    const { riccati, y0, xi } = this;
    const m = this.kappa * this.theta;
    riccati.solve(re, im);
    const { l, r } = this.reversion(riccati.terms());
    return complex(
      y0 * y0 * riccati.bRe + xi * xi * riccati.integralRe + m * (y0 * l.re + m * r.re),
      y0 * y0 * riccati.bIm + xi * xi * riccati.integralIm + m * (y0 * l.im + m * r.im),
    );
  }

  gradient(z: Complex): Complex[] {
    const { riccati, y0, kappa, theta, xi, maturity } = this;
    const m = kappa * theta;
    riccati.solve(z.re, z.im);
    const terms = riccati.terms();
    const { s, p, overD, of } = terms;
    const [b, integral] = [complex(riccati.bRe, riccati.bIm), complex(riccati.integralRe, riccati.integralIm)];
    const { l, r, unit, slope } = this.reversion(terms);

    // The terms in m: twice their derivative by x², and their derivative by p at a fixed x.
    const [besselSlope, curvature] = of.curvatures(slope);
    const [share, ofR] = [times(combined(m * y0, l, m * m, r), overD), (m * m * maturity) / 2];
    const above = times(unit, combined(m * y0, slope, ofR, plus(besselSlope, times(p, curvature))));
    const rise = minus(above, times(share, plus(of.sinhc, times(p, of.bessel))));
    const direct = combined(ofR, times(unit, slope), -1, times(share, of.sinhc));

    const own = riccati.slopes(terms, y0 * y0, xi * xi);
    const [byKappa, byXi, byRho] = riccati.byParameters(terms, {
      byP: plus(own.byP, plus(direct, times(p, rise))),
      byXi: combined(1, own.byXi, (-xi * maturity * maturity) / 2, times(s, rise)),
    });
    const byM = combined(y0, l, 2 * m, r);
    // L′ = 2B + (2ξ²B − p/T) L and R′ = L + ξ²L²/2.
    const lRate = combined(2, b, 1, times(combined(2 * xi * xi, b, -1 / maturity, p), l));
    const rRate = combined(1, l, (xi * xi) / 2, times(l, l));
    return [
      combined(2 * y0, b, m, l),
      combined(2, byKappa, theta, byM),
      scaled(kappa, byM),
      combined(2, byXi, 2 * xi, integral),
      byRho,
      plus(combined(y0 * y0, riccati.byMaturity(terms), xi * xi, b), combined(m * y0, lRate, m * m, rRate)),
    ];
  }

  hasMoment(power: number): boolean {
    return this.riccati.isFinite(power);
  }

  descent(x: number): number {
    return this.riccati.descent(x, this.y0 ** 2 + this.xi ** 2 * this.maturity);
  }
}
