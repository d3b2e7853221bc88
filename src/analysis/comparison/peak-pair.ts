import {
  type ChromosomeLengths,
  type IntervalSet,
  onChromosome,
  sharedChromosomes,
} from '../intervals/interval-set.ts';
import { overlapFlags } from '../intervals/overlaps.ts';
import { lowerBound } from '../intervals/search.ts';
import type { FisherTest } from '../stats/fisher.ts';
import { sum } from '../stats/summary.ts';
import { overlapFisherTest, testedOn } from './association.ts';
import { footprintOf, jaccard } from './jaccard.ts';

export interface PeakPair {
  /** For each side, its peaks that overlap the other's, and all its peaks. */
  shared: [number, number];
  total: [number, number];
  jaccard: number;
  fisher: FisherTest;
}

function overlappingPairs(a: IntervalSet, b: IntervalSet): number {
  let pairs = 0;
  for (const chrom of sharedChromosomes(a, b)) {
    const { starts, ends } = onChromosome(a, chrom);
    const other = onChromosome(b, chrom);
    const sortedEnds = other.ends.toSorted();
    for (let i = 0; i < starts.length; i++)
      pairs += lowerBound(other.starts, ends[i]) - lowerBound(sortedEnds, starts[i] + 1);
  }
  return pairs;
}

/** Neither side is merged, so the table is the same, mirrored, either way round. */
export function comparePeaks(a: IntervalSet, b: IntervalSet, lengths: ChromosomeLengths): PeakPair {
  const [ofA, ofB] = [a, b].map(footprintOf);
  return {
    shared: [sum(overlapFlags(a, ofB.merged)), sum(overlapFlags(b, ofA.merged))],
    total: [a.starts.length, b.starts.length],
    jaccard: jaccard(ofA, ofB),
    fisher: overlapFisherTest(overlappingPairs(a, b), testedOn(a, b, lengths)),
  };
}
