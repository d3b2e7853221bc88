// The rows behind each summary. They take milliseconds to find again, so they are not stored.
import { forEachPeakGene, peaksPerGene } from '../../analysis/comparison/gene-overlap.ts';
import { classifyPeaks, TX_FEATURES, type TxFeature } from '../../analysis/comparison/tx-features.ts';
import type { GeneSpans } from '../../analysis/genome/gene-model.ts';
import { sequence } from '../../analysis/growing-column.ts';
import { setOf } from '../../analysis/intervals/interval-list.ts';
import { eachInterval, type Interval, type IntervalSet, selectRows } from '../../analysis/intervals/interval-set.ts';
import { mergeIntervals } from '../../analysis/intervals/merge.ts';
import { forEachOverlap, overlapFlags } from '../../analysis/intervals/overlaps.ts';
import { type Packed, unpack } from '../../formats/packed.ts';
import { loadPeaks } from './peaks.ts';

export interface Slice {
  offset: number;
  limit: number;
}

export interface Sliced<Row> {
  totalCount: number;
  rows: Row[];
}

export interface PeakDetail extends Interval {
  negLog10Q: number | null;
  /** Each is null without its reference. */
  feature: TxFeature | null;
  genes: string[] | null;
  /** Rows of the region set. */
  regionRows: number[] | null;
}

export interface PeakSelection {
  overlapping: Interval[] | null;
  feature: TxFeature | null;
  /** Only the peaks that overlap these other stored peaks, or only those that do not. */
  against: { peaks: string; overlapping: boolean } | null;
}

export async function describePeaks(input: {
  peaks: string;
  selection: PeakSelection;
  slice: Slice;
  features: Packed<IntervalSet>[] | null;
  genes: Packed<GeneSpans> | null;
  regions: Packed<IntervalSet> | null;
}): Promise<Sliced<PeakDetail>> {
  const { selection, slice } = input;
  const peaks = await loadPeaks(input.peaks);
  const featureSets = input.features?.map((set) => unpack(set));
  let rows = sequence(peaks.starts.length);
  const keep = (values: Int8Array, wanted: number): void => {
    rows = rows.filter((row) => values[row] === wanted);
  };
  if (selection.overlapping) keep(overlapFlags(peaks, mergeIntervals(setOf(selection.overlapping))), 1);
  if (selection.feature && featureSets) keep(classifyPeaks(peaks, featureSets), TX_FEATURES.indexOf(selection.feature));
  if (selection.against)
    keep(
      overlapFlags(peaks, mergeIntervals(await loadPeaks(selection.against.peaks))),
      Number(selection.against.overlapping),
    );

  const shown = rows.subarray(slice.offset, slice.offset + slice.limit);
  const page = selectRows(peaks, shown);
  const features = featureSets && classifyPeaks(page, featureSets);
  const details = [...eachInterval(page)].map(({ row, ...interval }): PeakDetail => {
    const q = peaks.qValues[shown[row]];
    return {
      ...interval,
      negLog10Q: Number.isFinite(q) ? Number(q.toPrecision(7)) : null,
      feature: features ? TX_FEATURES[features[row]] : null,
      genes: input.genes && [],
      regionRows: input.regions && [],
    };
  });
  if (input.genes) {
    const spans = unpack(input.genes);
    forEachPeakGene(page, spans, (row, gene) => details[row].genes?.push(spans.symbols[gene]));
  }
  if (input.regions)
    forEachOverlap(page, unpack(input.regions), (row, region) => details[row].regionRows?.push(region));
  return { totalCount: rows.length, rows: details };
}

/** Most peaks first, then by symbol. */
export async function listOverlappedGenes(input: {
  peaks: string;
  genes: Packed<GeneSpans>;
  slice: Slice;
}): Promise<Sliced<{ symbol: string; peakCount: number }>> {
  const spans = unpack(input.genes);
  const counts = peaksPerGene(await loadPeaks(input.peaks), spans);
  const genes = sequence(counts.length)
    .filter((gene) => counts[gene] > 0)
    .sort((a, b) => counts[b] - counts[a] || a - b);
  const page = genes.subarray(input.slice.offset, input.slice.offset + input.slice.limit);
  return {
    totalCount: genes.length,
    rows: Array.from(page, (gene) => ({ symbol: spans.symbols[gene], peakCount: counts[gene] })),
  };
}

/** Rows of the region set, in genome order. */
export async function listOverlappedRegions(input: { peaks: string; regions: Packed<IntervalSet> }): Promise<number[]> {
  const flags = overlapFlags(unpack(input.regions), mergeIntervals(await loadPeaks(input.peaks)));
  return Array.from(sequence(flags.length).filter((row) => flags[row] === 1));
}
