import { type Random, randomBelow } from '../stats/random.ts';
import { IntervalListBuilder } from './interval-list.ts';
import type { ChromosomeLengths, IntervalSet } from './interval-set.ts';

/** Intervals of the given sizes, each equally likely at every place in the genome where it fits. */
export function placeAtRandom(sizes: Iterable<number>, lengths: ChromosomeLengths, random: Random): IntervalSet {
  // Longest first: the chromosomes that can hold a size are then a prefix, and the order does not depend on the map's.
  const chromosomes = [...lengths].sort(([a, x], [b, y]) => y - x || (a < b ? -1 : 1));
  const totals = [0];
  for (const [, length] of chromosomes) totals.push(totals[totals.length - 1] + length);
  const countWhere = (holds: (index: number) => boolean, limit: number): number => {
    let low = 0;
    for (let high = limit; low < high; ) {
      const middle = (low + high) >>> 1;
      if (holds(middle)) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  const builder = new IntervalListBuilder();
  for (const wanted of sizes) {
    const size = Math.min(wanted, chromosomes[0][1]);
    const placesBefore = (index: number): number => totals[index] - index * (size - 1);
    const fitting = countWhere((index) => chromosomes[index][1] >= size, chromosomes.length);
    const place = randomBelow(random, placesBefore(fitting));
    const chosen = countWhere((index) => placesBefore(index + 1) <= place, fitting);
    const start = place - placesBefore(chosen);
    builder.add(chromosomes[chosen][0], start, start + size);
  }
  return builder.toSet();
}
