import type { Records } from './signal.ts';

/** Adds value × bases to `areas`, and bases to `covered`, for bins of `size` bases from `start`. */
export function addToBins(
  { starts, ends, values }: Records,
  start: number,
  size: number,
  areas: Float64Array,
  covered?: Int32Array,
): void {
  const length = size * areas.length;
  for (let i = 0, bin = 0, binEnd = size; i < starts.length; i++) {
    const to = Math.min(length, ends[i] - start);
    for (let from = Math.max(0, starts[i] - start); from < to; ) {
      while (binEnd <= from) {
        bin++;
        binEnd += size;
      }
      const bases = Math.min(to, binEnd) - from;
      areas[bin] += values[i] * bases;
      if (covered) covered[bin] += bases;
      from += bases;
    }
  }
}
