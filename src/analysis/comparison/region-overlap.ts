import type { ChromosomeLengths, IntervalSet } from '../intervals/interval-set.ts';
import { mergeIntervals } from '../intervals/merge.ts';
import { overlapFlags } from '../intervals/overlaps.ts';
import type { FisherTest } from '../stats/fisher.ts';
import { sum } from '../stats/summary.ts';
import { type Association, associate } from './enrichment.ts';

export interface RegionOverlap extends Association {
  fisher: FisherTest;
  regionsOverlapped: number;
  regionCount: number;
}

/** On all peaks and with no minimum. Regions may touch, and then count separately, but must not overlap. */
export function regionOverlap(peaks: IntervalSet, regions: IntervalSet, lengths: ChromosomeLengths): RegionOverlap {
  const [association] = associate(peaks, regions, lengths, 0);
  return {
    ...association,
    fisher: association.fisher as FisherTest,
    regionsOverlapped: sum(overlapFlags(regions, mergeIntervals(peaks))),
    regionCount: regions.starts.length,
  };
}
