// How a lattice is rotated. A kink whose normal is close to a short integer vector meets the lattice in the
// same way all along its length, and its error adds up. At other slopes it cancels.
import { quantile } from "../../math/normal.js";
import { SobolPoints } from "../../math/sobol.js";
import { addScaled, difference, dot, largestMagnitude, norm, transpose } from "../../math/vectors.js";
import { type Rainbow, TIE } from "./rainbow.js";

const CANDIDATES = 32;
const HARMONICS = 8;

function orthonormal(rank: number, draws: Float64Array): Float64Array[] {
  const axes: Float64Array[] = [];
  for (let a = 0; a < rank; a++) {
    const axis = draws.slice(a * rank, (a + 1) * rank).map(quantile);
    for (const other of axes) addScaled(axis, -dot(axis, other), other);
    const length = norm(axis);
    axes.push(axis.map((x) => x / length));
  }
  return axes;
}

/** Roughly the size of the aliases that Poisson's summation formula gives for the kinks between pairs of legs. */
function aliasing(loadings: readonly Float64Array[], spacing: number): number {
  let total = 0;
  loadings.forEach((loading, i) => {
    for (const other of loadings.slice(0, i)) {
      const normal = difference(loading, other);
      const [length, largest] = [norm(normal), largestMagnitude(normal)];
      for (let m = 1; m <= HARMONICS && length > TIE; m++) {
        let square = 0;
        let along = 0;
        for (let a = 0; a < normal.length; a++) {
          const wave = Math.round((m * normal[a]) / largest);
          square += wave * wave;
          along += (wave * normal[a]) / length;
        }
        total += length / square / (1 + (square - along * along) * (Math.PI / spacing) ** 2);
      }
    }
  });
  return total;
}

/** The legs' loadings on the lattice's axes: of some random rotations, the one with the least aliasing. */
export function rotatedLoadings(rainbow: Rainbow, spacing: number, seed: number): Float64Array[] {
  const [rank, own] = [rainbow.axes.length, transpose(rainbow.axes)];
  const draws = new Float64Array(rank * rank);
  const points = new SobolPoints(draws.length, seed, 0, CANDIDATES);
  const candidates = Array.from({ length: rank > 1 ? CANDIDATES : 1 }, () => {
    points.next(draws);
    const axes = orthonormal(rank, draws);
    const loadings = own.map((loading) => Float64Array.from(axes, (axis) => dot(axis, loading)));
    return { loadings, noise: aliasing(loadings, spacing) };
  });
  return candidates.reduce((best, one) => (one.noise < best.noise ? one : best)).loadings;
}
