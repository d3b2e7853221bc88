import { readFile } from 'node:fs/promises';
import type { Genome } from '../../analysis/genome/genome.ts';
import type { ChromosomeLengths, IntervalSet } from '../../analysis/intervals/interval-set.ts';
import { type RlfsOptions, type RlfsTest, rlfsTest } from '../../analysis/quality/rlfs-test.ts';
import { type Peaks, type PeaksRead, readPeaks } from '../../formats/intervals/read-peaks.ts';
import { type Packed, pack, unpack } from '../../formats/packed.ts';
import type { Limits } from '../../limits.ts';
import { writeDraft } from '../../storage/drafts.ts';
import type { Draft } from '../../storage/file-store.ts';

export async function loadPeaks(path: string): Promise<Peaks> {
  return unpack<Peaks>(await readFile(path));
}

export interface PackedPeaks extends Omit<PeaksRead, 'peaks'> {
  draft: Draft;
  peakCount: number;
}

export async function packPeaks(input: {
  path: string;
  genome: Genome;
  limits: Limits;
  draftsFolder: string;
}): Promise<PackedPeaks> {
  const { peaks, ...notes } = await readPeaks(input.path, input.genome, input.limits);
  return { ...notes, peakCount: peaks.starts.length, draft: await writeDraft(input.draftsFolder, [pack(peaks)]) };
}

export async function testRlfs(input: {
  peaks: string;
  rlfs: Packed<IntervalSet>;
  lengths: ChromosomeLengths;
  options: RlfsOptions;
}): Promise<RlfsTest> {
  return rlfsTest(await loadPeaks(input.peaks), unpack(input.rlfs), input.lengths, input.options);
}
