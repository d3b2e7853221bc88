/** One row of equal length per sample: coverage profiles, or correlations with the same samples. */
export interface SampleMatrix {
  samples: string[];
  values: Float64Array;
}

export function rowOf({ samples, values }: SampleMatrix, index: number): Float64Array {
  const width = values.length / samples.length;
  return values.subarray(index * width, (index + 1) * width);
}
