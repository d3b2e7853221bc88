import { sequence } from '../growing-column.ts';
import { mean } from './summary.ts';

/** Ranks from 1; ties share the mean of theirs. */
export function ranks(values: ArrayLike<number>): Float64Array {
  const order = sequence(values.length).sort((a, b) => values[a] - values[b]);
  const result = new Float64Array(values.length);
  for (let from = 0; from < order.length; ) {
    let to = from + 1;
    while (to < order.length && values[order[to]] === values[order[from]]) to++;
    for (let i = from; i < to; i++) result[order[i]] = (from + 1 + to) / 2;
    from = to;
  }
  return result;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** Centred and of length 1, so that a correlation is one dot product. Null for constant values. */
export function standardised(values: ArrayLike<number>): Float64Array | null {
  const centre = mean(values);
  const result = new Float64Array(values.length);
  let varies = false;
  for (let i = 0; i < result.length; i++) {
    result[i] = values[i] - centre;
    varies ||= values[i] !== values[0];
  }
  if (!varies) return null;
  const length = Math.sqrt(dot(result, result));
  for (let i = 0; i < result.length; i++) result[i] /= length;
  return result;
}

export function correlationOfStandardised(a: Float64Array, b: Float64Array): number {
  return Math.max(-1, Math.min(1, dot(a, b)));
}

/** Null if either side is constant. */
export function pearson(a: ArrayLike<number>, b: ArrayLike<number>): number | null {
  const left = standardised(a);
  const right = standardised(b);
  return left && right && correlationOfStandardised(left, right);
}
