import { fitToGenome } from '../../analysis/genome/fit-to-genome.ts';
import type { Genome } from '../../analysis/genome/genome.ts';
import { gather } from '../../analysis/growing-column.ts';
import { sortIntervals } from '../../analysis/intervals/interval-list.ts';
import type { IntervalSet } from '../../analysis/intervals/interval-set.ts';
import type { Limits } from '../../limits.ts';
import type { ByteSource } from '../byte-source.ts';
import { readIntervals } from './read-intervals.ts';

export interface Peaks extends IntervalSet {
  /** −log10 q, NaN where the file gives none. */
  qValues: Float32Array;
}

export interface PeaksRead {
  peaks: Peaks;
  warnings: string[];
  foreignExtents: Map<string, number> | null;
}

/** A file's intervals on a genome, in an order that does not depend on the file's. */
export async function readPeaks(source: ByteSource, genome: Genome, limits: Limits, noun = 'peak'): Promise<PeaksRead> {
  const table = await readIntervals(source, limits);
  const { list, kept, warnings, foreignExtents } = fitToGenome(table, genome, noun);
  const qValues = gather(table.qValues, kept);
  const { set, order } = sortIntervals(list, qValues);
  return { peaks: { ...set, qValues: gather(qValues, order) }, warnings, foreignExtents };
}
