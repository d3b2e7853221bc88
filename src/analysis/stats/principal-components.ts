import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { dot } from './correlation.ts';
import { seededRandom } from './random.ts';

export interface PrincipalComponent {
  /** Its share of the total variance. */
  varianceExplained: number;
  /** One for each row. The largest in size is positive, as the sign is otherwise arbitrary. */
  scores: number[];
}

export const MAX_COMPONENTS = 10;
/** Ten components converge in far fewer dimensions than this. */
const SUBSPACE = 60;

function addScaled(target: Float64Array, factor: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}

/** Makes the vector of length 1 and orthogonal to the basis. False if next to nothing of it is left. */
function orthonormalise(vector: Float64Array, basis: Float64Array[]): boolean {
  const before = Math.sqrt(dot(vector, vector));
  // Twice, because once leaves rounding errors that grow.
  for (const other of [...basis, ...basis]) addScaled(vector, -dot(vector, other), other);
  const length = Math.sqrt(dot(vector, vector));
  for (let i = 0; i < vector.length; i++) vector[i] /= length;
  return length > 1e-9 * before;
}

/**
 * The first components of a square matrix with its columns centred, as R's `prcomp`. It solves the problem in a
 * Krylov subspace, since a full decomposition of 600 rows takes seconds.
 */
export function principalComponents(values: Float64Array, size: number): PrincipalComponent[] {
  if (size < 2) return [];
  const rows = Array.from({ length: size }, (_, row) => values.slice(row * size, (row + 1) * size));
  const centre = new Float64Array(size);
  for (const row of rows) addScaled(centre, 1 / size, row);
  for (const row of rows) addScaled(row, -1, centre);
  const total = rows.reduce((sum, row) => sum + dot(row, row), 0);

  const random = seededRandom(1);
  const basis: Float64Array[] = [];
  const images: Float64Array[] = [];
  let next = new Float64Array(size);
  while (basis.length < Math.min(size, SUBSPACE)) {
    while (!orthonormalise(next, basis)) next = next.map(() => random() - 0.5);
    const image = Float64Array.from(rows, (row) => dot(row, next));
    basis.push(next);
    images.push(image);
    next = new Float64Array(size);
    for (let row = 0; row < size; row++) addScaled(next, image[row], rows[row]);
  }
  const projected = new Matrix(images.map((a) => images.map((b) => dot(a, b))));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(projected, { assumeSymmetric: true });
  return [...realEigenvalues.keys()]
    .sort((a, b) => realEigenvalues[b] - realEigenvalues[a])
    .slice(0, Math.min(MAX_COMPONENTS, size - 1))
    .map((component) => {
      const scores = new Float64Array(size);
      for (const [index, image] of images.entries()) addScaled(scores, eigenvectorMatrix.get(index, component), image);
      const sign = Math.sign(scores.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)));
      return {
        varianceExplained: total > 0 ? Math.max(0, realEigenvalues[component] / total) : 0,
        scores: Array.from(scores, (score) => sign * score),
      };
    });
}
