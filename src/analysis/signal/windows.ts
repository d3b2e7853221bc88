import type { IntervalSet } from '../intervals/interval-set.ts';
import { type Records, recordsWithin, type Signal } from './signal.ts';

/** Neighbouring windows share the file's blocks, so reading them as one is many times faster. */
const MAX_GAP = 20_000;
const MAX_SPAN = 500_000;
/** Hides the latency of a remote file. */
const READS_AT_ONCE = 8;

/** Calls `visit` once for each window, in no set order, with the records that overlap it. Windows may overlap. */
export async function forEachWindow(
  signal: Signal,
  windows: IntervalSet,
  visit: (row: number, records: Records) => void,
): Promise<void> {
  const { starts, ends } = windows;
  const blocks: { chrom: string; from: number; to: number; end: number }[] = [];
  for (const [chrom, [from, to]] of windows.rows) {
    for (let row = from; row < to; row++) {
      const last = blocks.at(-1);
      if (row > from && last && starts[row] <= last.end + MAX_GAP && starts[row] - starts[last.from] <= MAX_SPAN) {
        last.to = row + 1;
        last.end = Math.max(last.end, ends[row]);
      } else {
        blocks.push({ chrom, from: row, to: row + 1, end: ends[row] });
      }
    }
  }
  const pending = blocks.values();
  const readOn = async (): Promise<void> => {
    for (const { chrom, from, to, end } of pending) {
      const records = await signal.read(chrom, starts[from], end);
      for (let row = from; row < to; row++) visit(row, recordsWithin(records, starts[row], ends[row]));
    }
  };
  // All must end before the caller closes the file, even if one fails.
  const outcomes = await Promise.allSettled(Array.from({ length: READS_AT_ONCE }, readOn));
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
}

/** The sum of value × bases within [start, end). */
export function areaWithin({ starts, ends, values }: Records, start: number, end: number): number {
  let area = 0;
  for (let i = 0; i < starts.length; i++)
    area += values[i] * Math.max(0, Math.min(end, ends[i]) - Math.max(start, starts[i]));
  return area;
}

/** The mean per base in each window, with missing bases as 0. */
export async function windowMeans(signal: Signal, windows: IntervalSet): Promise<Float64Array> {
  const means = new Float64Array(windows.starts.length);
  await forEachWindow(signal, windows, (row, records) => {
    means[row] =
      areaWithin(records, windows.starts[row], windows.ends[row]) / (windows.ends[row] - windows.starts[row]);
  });
  return means;
}
