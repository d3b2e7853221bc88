export interface Profile {
  sample: string;
  set: string;
  features: number;
  /** For each bin. The standard deviation is NaN for one feature. */
  mean: Float64Array;
  sd: Float64Array;
}

/** Down the columns of a matrix with `bins` values in each row. */
export function columnStatistics(values: Float32Array, bins: number): Pick<Profile, 'features' | 'mean' | 'sd'> {
  const features = values.length / bins;
  const [sums, squares] = [new Float64Array(bins), new Float64Array(bins)];
  for (let at = 0; at < values.length; ) for (let bin = 0; bin < bins; bin++) sums[bin] += values[at++];
  const mean = sums.map((sum) => sum / features);
  for (let at = 0; at < values.length; ) {
    for (let bin = 0; bin < bins; bin++) {
      const deviation = values[at++] - mean[bin];
      squares[bin] += deviation * deviation;
    }
  }
  return { features, mean, sd: squares.map((square) => Math.sqrt(square / (features - 1))) };
}
