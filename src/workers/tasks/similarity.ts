import { type Clustered, cluster } from '../../analysis/comparison/heatmap.ts';
import { type Footprint, footprintOf, jaccard } from '../../analysis/comparison/jaccard.ts';
import { comparePeaks, type PeakPair } from '../../analysis/comparison/peak-pair.ts';
import { setOf } from '../../analysis/intervals/interval-list.ts';
import type { ChromosomeLengths, Interval } from '../../analysis/intervals/interval-set.ts';
import { mergeIntervals } from '../../analysis/intervals/merge.ts';
import { overlapFlags } from '../../analysis/intervals/overlaps.ts';
import { sum } from '../../analysis/stats/summary.ts';
import { PeakFileReader } from '../peak-files.ts';
import { loadPeaks } from './peaks.ts';

/** Holds one of the others at a time, so memory does not grow with their number. */
export async function jaccardWithEach({ peaks, others }: { peaks: string; others: string[] }): Promise<number[]> {
  const own = footprintOf(await loadPeaks(peaks));
  const reader = new PeakFileReader();
  return others.map((path) => jaccard(own, footprintOf(reader.read(path))));
}

/** Row by row, NaN where there are no peaks. At most about `memoryBytes` of peaks are held at once. */
export function jaccardMatrix({ paths, memoryBytes }: { paths: (string | null)[]; memoryBytes: number }): Float64Array {
  const size = paths.length;
  const values = new Float64Array(size * size).fill(Number.NaN);
  const reader = new PeakFileReader();
  for (let from = 0; from < size; ) {
    const held = new Map<number, Footprint>();
    let heldBytes = 0;
    for (let column = from; column < size; column++) {
      const path = paths[column];
      const footprint = path === null ? null : footprintOf(reader.read(path));
      if (column === from && heldBytes < memoryBytes) {
        from++;
        if (footprint) held.set(column, footprint);
        heldBytes += 2 * (footprint?.merged.starts.byteLength ?? 0);
      }
      if (!footprint) continue;
      for (const [row, other] of held) {
        values[row * size + column] = jaccard(other, footprint);
        values[column * size + row] = values[row * size + column];
      }
    }
  }
  return values;
}

export function countPeaksWithin({ paths, intervals }: { paths: string[]; intervals: Interval[] }): number[] {
  const wanted = mergeIntervals(setOf(intervals));
  const reader = new PeakFileReader();
  return paths.map((path) => {
    const peaks = reader.read(path);
    const rows = new Map([...peaks.rows].filter(([chrom]) => wanted.rows.has(chrom)));
    return sum(overlapFlags({ ...peaks, rows }, wanted));
  });
}

export async function comparePair({
  a,
  b,
  lengths,
}: {
  a: string;
  b: string;
  lengths: ChromosomeLengths;
}): Promise<PeakPair> {
  return comparePeaks(await loadPeaks(a), await loadPeaks(b), lengths);
}

export function clusterMatrix({ similarities }: { similarities: Float64Array }): Clustered {
  return cluster(similarities);
}
