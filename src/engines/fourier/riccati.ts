// The Riccati equation behind Heston's and Schöbel and Zhu's transforms,
//
//   B′ = s/2 − βB + ξ²B²/2,   B(0) = 0,   with s = z² − z and β = κ − ρξz,
//
// and I = ∫B dt. With d² = β² − ξ²s, E = (1 − e^(−dT))/d and y = (β − d)E/2,
//
//   B = sE / 2(1 + y),   I = s/(β + d) · (T − E log(1 + y)/y).
//
// This is the form of Albrecher, Mayer, Schoutens and Tistaert (2007), arranged so that nothing cancels as ξ, κ or T goes
// to 0. The derivatives are taken through x = dT/2, p = βT/2 and ε = p² − x² = ξ²sT²/4, in which
//
//   D = cosh x + p sinh(x)/x,   B = (sT/2) sinh(x)/(xD),   I = (sT²/2) (p − log D)/ε.
import { combined, type Complex, complex, minus, over, plus, polynomial, scaled, times } from "../../math/complex.js";
import { Hyperbolic, inverseFactorial } from "./hyperbolic.js";

/** (e^u − 1 − u)/u², to rounding for |u| < ½. */
const EXPONENTIAL_REST = Array.from({ length: 14 }, (_, k) => inverseFactorial(k + 2));
/** (artanh v − v)/v³ in powers of v², to rounding for |v| < 0.18, which is |y| < 0.3. */
const ARTANH_REST = Array.from({ length: 10 }, (_, k) => 1 / (2 * k + 3));
/** Below this ξ, what I owes to ε is less than the rounding in its derivative. */
const LEAST_XI = 1e-8;
const TURN = 2 * Math.PI;

/** A function's derivatives by p at a fixed ε, and by ξ at a fixed p. */
export interface Slopes {
  readonly byP: Complex;
  readonly byXi: Complex;
}

/** It holds the solution at the last z that it was given. */
export class Riccati {
  bRe = 0.5;
  bIm = 0.5;
  integralRe = 0.5;
  integralIm = 0.5;
  private zRe = 0.5;
  private zIm = 0.5;
  private dRe = 0.5;
  private dIm = 0.5;
  /** 1 + y, which is D exp(−x). */
  private denominatorRe = 0.5;
  private denominatorIm = 0.5;

  constructor(
    private readonly kappa: number,
    private readonly xi: number,
    private readonly rho: number,
    private readonly maturity: number,
  ) {}

  /** Whether B stays finite until maturity at a real z (Andersen and Piterbarg 2007, proposition 3.1). */
  isFinite(z: number): boolean {
    const { kappa, xi, rho, maturity } = this;
    const beta = kappa - rho * xi * z;
    const square = kappa * kappa + xi * z * (xi - 2 * kappa * rho - xi * (1 - rho) * (1 + rho) * z);
    const d = Math.sqrt(Math.abs(square));
    if (square < 0) return (d * maturity) / 2 < Math.atan2(d, -beta);
    if (beta >= 0 || z * (z - 1) <= 0) return true;
    return -beta * (d === 0 ? maturity / 2 : Math.tanh((d * maturity) / 2) / d) < 1;
  }

  /** Far from 0, B and I/T are both −(ρz − i√(1 − ρ²) z)/ξ. This is `Transform.descent` for K = weight × that. */
  descent(x: number, weight: number): number {
    const { xi, rho } = this;
    return xi === 0 ? 0 : Math.atan2(x * xi + weight * rho, weight * Math.sqrt((1 - rho) * (1 + rho)));
  }

  /** Every price spends its time here, so the complex products are written out. */
  solve(zRe: number, zIm: number): void {
    const { kappa, xi, rho, maturity } = this;
    const sRe = zRe * (zRe - 1) - zIm * zIm;
    const sIm = zIm * (2 * zRe - 1);
    const betaRe = kappa - rho * xi * zRe;
    const betaIm = -rho * xi * zIm;

    // d, with its real part at least 0.
    const linear = xi * (xi - 2 * kappa * rho);
    const quadratic = xi * xi * (1 - rho) * (1 + rho);
    const squareRe = kappa * kappa + linear * zRe - quadratic * (zRe * zRe - zIm * zIm);
    const squareIm = zIm * (linear - 2 * quadratic * zRe);
    const dNorm = Math.sqrt(squareRe * squareRe + squareIm * squareIm);
    const larger = Math.sqrt((dNorm + Math.abs(squareRe)) / 2);
    const smaller = larger === 0 ? 0 : Math.abs(squareIm) / (2 * larger);
    const dRe = squareRe >= 0 ? larger : smaller;
    const dIm = (squareIm < 0 ? -1 : 1) * (squareRe >= 0 ? smaller : larger);

    // E, T − E and the decay e^(−dT).
    let eRe, eIm, lagRe, lagIm, decayRe, decayIm;
    if (dNorm * maturity * maturity < 0.25) {
      const rest = polynomial(EXPONENTIAL_REST, -dRe * maturity, -dIm * maturity);
      lagRe = maturity * maturity * (dRe * rest.re - dIm * rest.im);
      lagIm = maturity * maturity * (dRe * rest.im + dIm * rest.re);
      eRe = maturity - lagRe;
      eIm = -lagIm;
      decayRe = 1 - (dRe * eRe - dIm * eIm);
      decayIm = -(dRe * eIm + dIm * eRe);
    } else {
      const size = Math.exp(-dRe * maturity);
      decayRe = size * Math.cos(dIm * maturity);
      decayIm = -size * Math.sin(dIm * maturity);
      eRe = ((1 - decayRe) * dRe - decayIm * dIm) / dNorm;
      eIm = (-decayIm * dRe - (1 - decayRe) * dIm) / dNorm;
      lagRe = maturity - eRe;
      lagIm = -eIm;
    }

    // The larger of β ± d is taken as it is, and the other from their product, ξ²s.
    const isSumLarger = betaRe * dRe + betaIm * dIm >= 0;
    const bigRe = isSumLarger ? betaRe + dRe : betaRe - dRe;
    const bigIm = isSumLarger ? betaIm + dIm : betaIm - dIm;
    const bigNorm = bigRe * bigRe + bigIm * bigIm;
    const isStill = bigNorm * maturity * maturity < Number.EPSILON ** 2;
    const ratioRe = isStill ? 0 : (sRe * bigRe + sIm * bigIm) / bigNorm;
    const ratioIm = isStill ? 0 : (sIm * bigRe - sRe * bigIm) / bigNorm;
    const smallRe = xi * xi * ratioRe;
    const smallIm = xi * xi * ratioIm;
    const halfRe = (smallRe * eRe - smallIm * eIm) / 2;
    const halfIm = (smallRe * eIm + smallIm * eRe) / 2;
    const yRe = isSumLarger ? halfRe : (bigRe * eRe - bigIm * eIm) / 2;
    const yIm = isSumLarger ? halfIm : (bigRe * eIm + bigIm * eRe) / 2;
    const belowRe = halfRe + (isSumLarger ? 1 : decayRe);
    const belowIm = halfIm + (isSumLarger ? 0 : decayIm);
    const belowNorm = belowRe * belowRe + belowIm * belowIm;

    const aboveRe = (sRe * eRe - sIm * eIm) / 2;
    const aboveIm = (sRe * eIm + sIm * eRe) / 2;
    this.bRe = (aboveRe * belowRe + aboveIm * belowIm) / belowNorm;
    this.bIm = (aboveIm * belowRe - aboveRe * belowIm) / belowNorm;
    this.zRe = zRe;
    this.zIm = zIm;
    this.dRe = dRe;
    this.dIm = dIm;
    this.denominatorRe = belowRe;
    this.denominatorIm = belowIm;
    if (isStill) {
      this.integralRe = (sRe * maturity * maturity) / 4;
      this.integralIm = (sIm * maturity * maturity) / 4;
      return;
    }

    // 1 − log(1 + y)/y.
    const near = isSumLarger ? 0 : this.winding(over(complex(bigRe, bigIm), complex(smallRe, smallIm)));
    const yNorm = yRe * yRe + yIm * yIm;
    let restRe, restIm;
    if (yNorm < 0.09 && Math.abs(near) < Math.PI) {
      const norm = yNorm + 4 * yRe + 4;
      const vRe = (yNorm + 2 * yRe) / norm;
      const vIm = (2 * yIm) / norm;
      const v2Re = vRe * vRe - vIm * vIm;
      const v2Im = 2 * vRe * vIm;
      const series = polynomial(ARTANH_REST, v2Re, v2Im);
      const tailRe = v2Re * series.re - v2Im * series.im;
      const tailIm = v2Re * series.im + v2Im * series.re;
      restRe = vRe - ((1 - vRe) * tailRe + vIm * tailIm);
      restIm = vIm - ((1 - vRe) * tailIm - vIm * tailRe);
    } else {
      const logRe = Math.log(belowNorm) / 2;
      const angle = Math.atan2(belowIm, belowRe);
      const logIm = angle + TURN * Math.round((near - angle) / TURN);
      restRe = 1 - (logRe * yRe + logIm * yIm) / yNorm;
      restIm = (logRe * yIm - logIm * yRe) / yNorm;
    }
    const spanRe = lagRe + eRe * restRe - eIm * restIm;
    const spanIm = lagIm + eRe * restIm + eIm * restRe;
    const limitRe = isSumLarger ? ratioRe : bigRe / (xi * xi);
    const limitIm = isSumLarger ? ratioIm : bigIm / (xi * xi);
    this.integralRe = limitRe * spanRe - limitIm * spanIm;
    this.integralIm = limitRe * spanIm + limitIm * spanRe;
  }

  /**
   * An angle within π of the argument of 1 + y, followed from time 0. With g = (β − d)/(β + d), 1 + y is
   * (1 − g e^(−dt))/(1 − g), which turns about 0 with e^(−dt) for as long as |g e^(−dt)| is above 1.
   */
  private winding(g: Complex): number {
    const { dRe, dIm, maturity } = this;
    const until = Math.max(0, Math.log(g.re * g.re + g.im * g.im)) / (2 * dRe);
    if (!(until < maturity)) return -dIm * maturity;
    const angle = Math.atan2(g.im, g.re) - dIm * until;
    return Math.PI - dIm * until - (angle - TURN * Math.floor(angle / TURN));
  }

  /** What the derivatives are written in. The functions of x, and D, all carry a factor exp(−x). */
  terms(): Terms {
    const { kappa, xi, rho, maturity, zRe, zIm } = this;
    const z = complex(zRe, zIm);
    return {
      z,
      s: times(z, complex(zRe - 1, zIm)),
      p: complex(((kappa - rho * xi * zRe) * maturity) / 2, (-rho * xi * zIm * maturity) / 2),
      overD: over(complex(1), complex(this.denominatorRe, this.denominatorIm)),
      of: new Hyperbolic(complex((this.dRe * maturity) / 2, (this.dIm * maturity) / 2)),
    };
  }

  /** Of a B + b I. */
  slopes({ s, p, overD, of }: Terms, a: number, b: number): Slopes {
    const { xi, maturity } = this;
    const [ofB, ofI] = [(a * maturity) / 2, (b * maturity * maturity) / 2];
    const [g, h] = [times(of.sinhc, overD), times(of.bessel, overD)];
    const gSquared = times(g, g);
    // Twice the derivative of g by x².
    const rise = minus(times(h, times(of.cosh, overD)), gSquared);
    const byP = times(s, combined(ofB, minus(times(p, rise), gSquared), -ofI, h));
    const fromB = scaled((-ofB * xi * maturity * maturity) / 4, times(times(s, s), rise));
    if (xi < LEAST_XI) return { byP, byXi: fromB };
    const integral = complex(this.integralRe, this.integralIm);
    return { byP, byXi: plus(fromB, combined(ofI / xi, times(s, plus(g, times(p, h))), (-2 * b) / xi, integral)) };
  }

  /** A function's derivatives by κ, ξ and ρ. */
  byParameters({ z }: Terms, { byP, byXi }: Slopes): Complex[] {
    const [half, zByP] = [this.maturity / 2, times(z, byP)];
    return [scaled(half, byP), combined(1, byXi, -this.rho * half, zByP), scaled(-this.xi * half, zByP)];
  }

  /** B′, which is s/2D². */
  byMaturity({ s, overD, of }: Terms): Complex {
    const root = times(of.decay, overD);
    return scaled(0.5, times(s, times(root, root)));
  }
}

export interface Terms {
  readonly z: Complex;
  readonly s: Complex;
  readonly p: Complex;
  readonly overD: Complex;
  readonly of: Hyperbolic;
}
