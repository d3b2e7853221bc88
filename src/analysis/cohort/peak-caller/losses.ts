import { dot } from '../../stats/correlation.ts';

/** A loss, and its gradient at each of its arguments. */
export interface Loss {
  value: number;
  gradients: Float64Array[];
}

const TEMPERATURE = 0.5;
/** ReLU can leave a vector with no direction. */
const SHORTEST = 1e-8;

/** exp(cosine / temperature) of each pair of unit vectors, the later one first, and each vector's total. */
function affinities(units: Float64Array, size: number): { pairs: Float64Array; totals: Float64Array } {
  const totals = new Float64Array(units.length / size);
  const pairs = new Float64Array((totals.length * (totals.length - 1)) / 2);
  for (let i = 0, pair = 0; i < totals.length; i++) {
    for (let j = 0; j < i; j++, pair++) {
      let cosine = 0;
      for (let x = i * size, y = j * size, end = x + size; x < end; x++, y++) cosine += units[x] * units[y];
      pairs[pair] = Math.exp(cosine / TEMPERATURE);
      totals[i] += pairs[pair];
      totals[j] += pairs[pair];
    }
  }
  return { pairs, totals };
}

/** Low when each vector of `size` numbers points the way of its match in the other list, and away from all others. */
export function contrastLoss(a: Float64Array, b: Float64Array, size: number): Loss {
  const matches = a.length / size;
  const units = new Float64Array(2 * a.length);
  units.set(a);
  units.set(b, a.length);
  const vector = (values: Float64Array, i: number): Float64Array => values.subarray(i * size, (i + 1) * size);
  const lengths = new Float64Array(2 * matches).map((_, i) =>
    Math.max(SHORTEST, Math.sqrt(dot(vector(units, i), vector(units, i)))),
  );
  for (let x = 0; x < units.length; x++) units[x] /= lengths[Math.floor(x / size)];

  const { pairs, totals } = affinities(units, size);
  const inverses = totals.map((total) => 1 / total);
  const slopes = new Float64Array(units.length);
  let value = 0;
  for (let i = 0, pair = 0; i < totals.length; i++) {
    value += Math.log(totals[i]);
    for (let j = 0; j < i; j++, pair++) {
      let weight = pairs[pair] * (inverses[i] + inverses[j]);
      if (i - j === matches) {
        weight -= 2;
        value -= 2 * Math.log(pairs[pair]);
      }
      for (let x = i * size, y = j * size, end = x + size; x < end; x++, y++) {
        slopes[x] += weight * units[y];
        slopes[y] += weight * units[x];
      }
    }
  }
  // Back through the scaling to length 1, which takes out the part along the vector itself.
  lengths.forEach((length, i) => {
    const along = dot(vector(slopes, i), vector(units, i));
    for (let x = i * size; x < (i + 1) * size; x++)
      slopes[x] = (slopes[x] - along * units[x]) / (length * TEMPERATURE * totals.length);
  });
  return { value: value / totals.length, gradients: [slopes.subarray(0, a.length), slopes.subarray(a.length)] };
}

/** Of two replicates' rows of two class probabilities: the columns' contrast, and a penalty for unequal classes. */
export function classLoss(a: Float64Array, b: Float64Array): Loss {
  const rows = a.length / 2;
  const asColumns = (byRow: Float64Array): Float64Array =>
    byRow.map((_, i) => byRow[2 * (i % rows) + Number(i >= rows)]);
  const contrast = contrastLoss(asColumns(a), asColumns(b), rows);
  let { value } = contrast;
  const gradients = [a, b].map((probabilities, side) => {
    const shares = [Number.MIN_VALUE, Number.MIN_VALUE];
    for (let i = 0; i < probabilities.length; i++) shares[i & 1] += probabilities[i] / rows;
    const logs = shares.map(Math.log);
    value += Math.LN2 + shares[0] * logs[0] + shares[1] * logs[1];
    return probabilities.map((_, i) => contrast.gradients[side][(i & 1) * rows + (i >> 1)] + (logs[i & 1] + 1) / rows);
  });
  return { value, gradients };
}

export function reconstructionLoss(rebuilt: Float64Array, input: Float64Array): Loss {
  const errors = new Float64Array(input.length);
  for (let i = 0; i < errors.length; i++) errors[i] = rebuilt[i] - input[i];
  const value = dot(errors, errors) / errors.length;
  for (let i = 0; i < errors.length; i++) errors[i] *= 2 / errors.length;
  return { value, gradients: [errors] };
}
