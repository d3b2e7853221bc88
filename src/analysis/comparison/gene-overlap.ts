import type { GeneSpans } from '../genome/gene-model.ts';
import type { IntervalSet } from '../intervals/interval-set.ts';
import { forEachOverlap } from '../intervals/overlaps.ts';

export interface GeneOverlap {
  geneCount: number;
  pairCount: number;
}

/** Each distinct (peak, gene) pair once, in the order of the peaks. `gene` indexes `spans.symbols`. */
export function forEachPeakGene(
  peaks: IntervalSet,
  spans: GeneSpans,
  onPair: (row: number, gene: number) => void,
): void {
  const lastPeak = new Int32Array(spans.symbols.length).fill(-1);
  forEachOverlap(peaks, spans, (row, span) => {
    const gene = spans.genes[span];
    if (lastPeak[gene] !== row) onPair(row, gene);
    lastPeak[gene] = row;
  });
}

export function peaksPerGene(peaks: IntervalSet, spans: GeneSpans): Int32Array {
  const counts = new Int32Array(spans.symbols.length);
  forEachPeakGene(peaks, spans, (_, gene) => counts[gene]++);
  return counts;
}

export function geneOverlap(peaks: IntervalSet, spans: GeneSpans): GeneOverlap {
  const counts = peaksPerGene(peaks, spans).filter((count) => count > 0);
  return { geneCount: counts.length, pairCount: counts.reduce((a, b) => a + b, 0) };
}
