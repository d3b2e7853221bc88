import { type IntervalSet, type Intervals, onChromosome, sharedChromosomes } from './interval-set.ts';

/** Calls `onPair` with the rows of every overlapping pair, in the order of `a`. Either set may overlap itself. */
export function forEachOverlap(a: IntervalSet, b: IntervalSet, onPair: (rowOfA: number, rowOfB: number) => void): void {
  for (const [chrom, [from, to]] of a.rows) {
    let [next, last] = b.rows.get(chrom) ?? [0, 0];
    // Rows of `b` that began before the current start and have not ended.
    const open: number[] = [];
    for (let row = from; row < to; row++) {
      const start = a.starts[row];
      while (next < last && b.starts[next] <= start) open.push(next++);
      let kept = 0;
      for (let i = 0; i < open.length; i++) {
        if (b.ends[open[i]] <= start) continue;
        open[kept++] = open[i];
        onPair(row, open[i]);
      }
      if (kept < open.length) open.length = kept;
      for (let other = next; other < last && b.starts[other] < a.ends[row]; other++) onPair(row, other);
    }
  }
}

/** The first index at or after `from` whose value is above `limit`, found in doubling steps. */
export function skipPast(values: Int32Array, from: number, limit: number): number {
  let low = from;
  let step = 1;
  while (low + step <= values.length && values[low + step - 1] <= limit) {
    low += step;
    step *= 2;
  }
  for (step >>= 1; step > 0; step >>= 1)
    if (low + step <= values.length && values[low + step - 1] <= limit) low += step;
  return low;
}

/** 1 for each row of `set` that overlaps `disjoint`, whose intervals must not overlap each other. */
export function overlapFlags(set: IntervalSet, disjoint: IntervalSet): Int8Array {
  const flags = new Int8Array(set.starts.length);
  for (const [chrom, [from, to]] of set.rows) {
    const { starts, ends } = onChromosome(disjoint, chrom);
    for (let row = from, next = 0; row < to; row++) {
      next = skipPast(ends, next, set.starts[row]);
      if (next < starts.length && starts[next] < set.ends[row]) flags[row] = 1;
    }
  }
  return flags;
}

/** Each base counts once, however many intervals cover it. */
export function coveredBases({ starts, ends }: Intervals): number {
  let bases = 0;
  for (let i = 0, reached = 0; i < starts.length; i++) {
    if (ends[i] <= reached) continue;
    bases += ends[i] - Math.max(starts[i], reached);
    reached = ends[i];
  }
  return bases;
}

export function coveredBasesOfSet(set: IntervalSet): number {
  return [...set.rows.keys()].reduce((bases, chrom) => bases + coveredBases(onChromosome(set, chrom)), 0);
}

/** Both sets must be merged. */
export function sharedBases(a: IntervalSet, b: IntervalSet): number {
  let bases = 0;
  for (const chrom of sharedChromosomes(a, b))
    bases += sharedOnChromosome(onChromosome(a, chrom), onChromosome(b, chrom));
  return bases;
}

function sharedOnChromosome(
  { starts: aStarts, ends: aEnds }: Intervals,
  { starts: bStarts, ends: bEnds }: Intervals,
): number {
  let bases = 0;
  // Without branches: which list advances is a coin toss that the processor would keep losing.
  for (let i = 0, j = 0; i < aStarts.length && j < bStarts.length; ) {
    const endGap = (aEnds[i] - bEnds[j]) | 0;
    const startGap = (aStarts[i] - bStarts[j]) | 0;
    const aEndsFirst = endGap >> 31;
    const shared = (bEnds[j] + (endGap & aEndsFirst) - (aStarts[i] - (startGap & (startGap >> 31)))) | 0;
    bases = (bases + (shared & ~(shared >> 31))) | 0;
    i = (i - aEndsFirst) | 0;
    j = (j + 1 + aEndsFirst) | 0;
  }
  return bases;
}
