import {
  type ChromosomeLengths,
  type IntervalSet,
  onChromosome,
  sharedChromosomes,
} from '../intervals/interval-set.ts';
import { coveredBases, skipPast } from '../intervals/overlaps.ts';
import { type FisherTest, fisherTest } from '../stats/fisher.ts';

/** Counts are of the chromosomes that both sides have. */
export interface Tested {
  peaks: number;
  features: number;
  peakBases: number;
  featureBases: number;
  genomeBases: number;
}

export function testedOn(
  peaks: IntervalSet,
  features: IntervalSet,
  lengths: ChromosomeLengths,
  featureBases?: ReadonlyMap<string, number>,
): Tested {
  const tested = { peaks: 0, features: 0, peakBases: 0, featureBases: 0, genomeBases: 0 };
  for (const chrom of sharedChromosomes(peaks, features)) {
    const here = onChromosome(peaks, chrom);
    const there = onChromosome(features, chrom);
    tested.peaks += here.starts.length;
    tested.features += there.starts.length;
    tested.peakBases += coveredBases(here);
    tested.featureBases += featureBases?.get(chrom) ?? coveredBases(there);
    tested.genomeBases += lengths.get(chrom) ?? 0;
  }
  return tested;
}

/** The table of `bedtools fisher`: the genome is counted in slots as long as a mean peak plus a mean feature. */
export function overlapFisherTest(
  both: number,
  { peaks, features, peakBases, featureBases, genomeBases }: Tested,
): FisherTest {
  const peaksOnly = Math.max(0, peaks - both);
  const featuresOnly = Math.max(0, features - both);
  const seen = both + peaksOnly + featuresOnly;
  const slots = peaks > 0 ? genomeBases / (peakBases / peaks + featureBases / features) : 0;
  return fisherTest({ both, peaksOnly, featuresOnly, neither: Math.round(Math.max(seen, slots)) - seen });
}

export interface Proximity {
  pairs: number;
  peaksOverlapping: number;
  /** From 0 (on a feature's midpoint) to 0.5 (halfway between two), for peaks that have a feature on both sides. */
  relativeDistances: Float64Array;
}

/** The features must not overlap each other, so that their ends and midpoints ascend with their starts. */
export function proximity(peaks: IntervalSet, features: IntervalSet): Proximity {
  const distances = new Float64Array(peaks.starts.length);
  let measured = 0;
  let pairs = 0;
  let peaksOverlapping = 0;
  for (const [chrom, [from, to]] of peaks.rows) {
    const { starts, ends } = onChromosome(features, chrom);
    for (let row = from, first = 0; row < to; row++) {
      first = skipPast(ends, first, peaks.starts[row]);
      const overlapping = skipPast(starts, first, peaks.ends[row] - 1) - first;
      pairs += overlapping;
      if (overlapping > 0) peaksOverlapping++;

      const middle = (peaks.starts[row] + peaks.ends[row]) >>> 1;
      let right = skipPast(ends, first, middle);
      if (right < starts.length && (starts[right] + ends[right]) >>> 1 < middle) right++;
      if (right === 0 || right === starts.length) continue;
      const before = (starts[right - 1] + ends[right - 1]) >>> 1;
      const after = (starts[right] + ends[right]) >>> 1;
      distances[measured++] = Math.min(middle - before, after - middle) / (after - before);
    }
  }
  return { pairs, peaksOverlapping, relativeDistances: distances.subarray(0, measured) };
}
