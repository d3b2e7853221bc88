import { type Records, recordsWithin } from './signal.ts';

/** Tiles [start, end) with maximal runs of one value, in order. Gaps are runs of 0. */
export function forEachRun(
  records: Records,
  start: number,
  end: number,
  onRun: (start: number, end: number, value: number) => void,
): void {
  const { starts, ends, values } = recordsWithin(records, start, end);
  let [from, at, value] = [start, start, 0];
  const extend = (to: number, next: number): void => {
    if (to <= at) return;
    if (next !== value) {
      if (at > from) onRun(from, at, value);
      from = at;
      value = next;
    }
    at = to;
  };
  for (let i = 0; i < starts.length; i++) {
    extend(starts[i], 0);
    extend(Math.min(end, ends[i]), values[i]);
  }
  extend(end, 0);
  if (at > from) onRun(from, at, value);
}
