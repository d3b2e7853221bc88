import type { Parameter } from './layers.ts';

const SLOPE_DECAY = 0.9;
const SQUARE_DECAY = 0.999;
const EPSILON = 1e-8;

/** Kingma and Ba's optimiser. Each call of the result moves the parameters one step against their gradients. */
export function adam(parameters: Parameter[], rate: number): () => void {
  const moments = parameters.map(({ values }) => [new Float64Array(values.length), new Float64Array(values.length)]);
  let steps = 0;
  return () => {
    steps++;
    const [slopeBias, squareBias] = [1 - SLOPE_DECAY ** steps, 1 - SQUARE_DECAY ** steps];
    parameters.forEach(({ values, gradients }, index) => {
      const [slopes, squares] = moments[index];
      for (let i = 0; i < values.length; i++) {
        slopes[i] += (1 - SLOPE_DECAY) * (gradients[i] - slopes[i]);
        squares[i] += (1 - SQUARE_DECAY) * (gradients[i] ** 2 - squares[i]);
        values[i] -= (rate * slopes[i]) / slopeBias / (Math.sqrt(squares[i] / squareBias) + EPSILON);
      }
    });
  };
}
