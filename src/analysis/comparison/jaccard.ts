import type { IntervalSet } from '../intervals/interval-set.ts';
import { mergeIntervals } from '../intervals/merge.ts';
import { coveredBasesOfSet, sharedBases } from '../intervals/overlaps.ts';

export interface Footprint {
  merged: IntervalSet;
  bases: number;
}

export function footprintOf(peaks: IntervalSet): Footprint {
  const merged = mergeIntervals(peaks);
  return { merged, bases: coveredBasesOfSet(merged) };
}

/** Shared bases over all bases. */
export function jaccard(a: Footprint, b: Footprint): number {
  const shared = sharedBases(a.merged, b.merged);
  return shared / (a.bases + b.bases - shared);
}
