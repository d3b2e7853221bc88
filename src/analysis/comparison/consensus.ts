import { GrowingColumn } from '../growing-column.ts';
import { IntervalListBuilder } from '../intervals/interval-list.ts';
import { type ChromosomeLengths, type IntervalSet, onChromosome, selectRows } from '../intervals/interval-set.ts';
import { mergeIntervals } from '../intervals/merge.ts';
import { type Random, sampleIndexes } from '../stats/random.ts';

const WINDOW = 10;
const MAX_GAP = 1000;
const MAX_LENGTH = 50_000;
export const MIN_SUPPORT = 5;
const SIGNIFICANT = -Math.log10(0.05);

/**
 * A sample's share of the consensus: `size` of its peaks with q < 0.05, widened to whole windows and merged. Null
 * unless it has more than that many. A peak without a q-value counts, since its caller has already chosen it.
 */
export function drawPeaks(
  peaks: IntervalSet & { qValues: Float32Array },
  size: number,
  random: Random,
): IntervalSet | null {
  const significant = [...peaks.qValues.keys()].filter((row) => !(peaks.qValues[row] <= SIGNIFICANT));
  if (significant.length <= size) return null;
  const drawn = selectRows(
    peaks,
    sampleIndexes(random, significant.length, size).map((index) => significant[index]),
  );
  return mergeIntervals({
    rows: drawn.rows,
    starts: drawn.starts.map((start) => start - (start % WINDOW)),
    ends: drawn.ends.map((end) => Math.ceil(end / WINDOW) * WINDOW),
  });
}

/** Where enough of the samples' drawn peaks agree. */
export function consensusOf(draws: IntervalSet[], lengths: ChromosomeLengths): IntervalSet {
  const needed = Math.max(MIN_SUPPORT, Math.ceil((15 * draws.length) / 100));
  const supported = new IntervalListBuilder();
  for (const [chrom, length] of lengths) {
    // Twice the position, plus 1 for a start, so that at one position ends sort first.
    const events = new GrowingColumn(Float64Array);
    for (const { starts, ends } of draws.map((draw) => onChromosome(draw, chrom))) {
      for (let i = 0; i < starts.length; i++) {
        events.push(2 * starts[i] + 1);
        events.push(2 * ends[i]);
      }
    }
    let depth = 0;
    let from = 0;
    for (const event of events.finish().sort()) {
      if (event % 2 === 1) {
        if (++depth === needed) from = (event - 1) / 2;
      } else if (depth-- === needed) {
        supported.add(chrom, from, Math.min(length, event / 2));
      }
    }
  }
  const joined = mergeIntervals(supported.toSet(), MAX_GAP);
  return selectRows(
    joined,
    [...joined.starts.keys()].filter((row) => joined.ends[row] - joined.starts[row] < MAX_LENGTH),
  );
}
