// The little complex arithmetic that time steps with complex poles, and transforms, need.

export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const complex = (re: number, im = 0): Complex => ({ re, im });
export const conjugate = (a: Complex): Complex => complex(a.re, -a.im);
export const magnitude = (a: Complex): number => Math.hypot(a.re, a.im);
export const plus = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);
export const minus = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im);
export const times = (a: Complex, b: Complex): Complex => complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
export const scaled = (by: number, a: Complex): Complex => complex(by * a.re, by * a.im);
/** x a + y b. */
export const combined = (x: number, a: Complex, y: number, b: Complex): Complex =>
  complex(x * a.re + y * b.re, x * a.im + y * b.im);

export function exponential({ re, im }: Complex): Complex {
  const size = Math.exp(re);
  return complex(size * Math.cos(im), size * Math.sin(im));
}

/** A real polynomial, whose coefficients start from the constant. */
export function polynomial(coefficients: readonly number[], x: number, y: number): Complex {
  let re = 0;
  let im = 0;
  for (let k = coefficients.length - 1; k >= 0; k--) {
    const next = re * x - im * y + coefficients[k];
    im = re * y + im * x;
    re = next;
  }
  return complex(re, im);
}

export function over(a: Complex, b: Complex): Complex {
  const square = b.re * b.re + b.im * b.im;
  return times(a, complex(b.re / square, -b.im / square));
}
