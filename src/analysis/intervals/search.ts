import type { Intervals } from './interval-set.ts';

/** How many of the ascending values are below `value`. */
export function lowerBound(values: Int32Array, value: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function longestOf({ starts, ends }: Intervals): number {
  let longest = 0;
  for (let i = 0; i < starts.length; i++) longest = Math.max(longest, ends[i] - starts[i]);
  return longest;
}
