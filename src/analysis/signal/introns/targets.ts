import type { IntervalList } from '../../intervals/interval-list.ts';
import { onChromosome } from '../../intervals/interval-set.ts';
import { mergeIntervals } from '../../intervals/merge.ts';
import { skipPast } from '../../intervals/overlaps.ts';
import { pickWindows, respelledList } from '../pick-windows.ts';

/** The stretches of a range that lie in the targets, ascending. */
export type Clip = (chrom: string, start: number, end: number) => [start: number, end: number][];

/** Targets are merged first, so that no base counts twice. Without any, nothing is cut. */
export function clipTo(targets: IntervalList | null, chromNames: Iterable<string>): Clip {
  if (!targets) return (_, start, end) => [[start, end]];
  const merged = mergeIntervals(
    pickWindows(respelledList(targets, chromNames), (i) => targets.starts[i] < targets.ends[i]).windows,
  );
  return (chrom, start, end) => {
    const { starts, ends } = onChromosome(merged, chrom);
    const pieces: [number, number][] = [];
    for (let i = skipPast(ends, 0, start); i < starts.length && starts[i] < end; i++)
      pieces.push([Math.max(start, starts[i]), Math.min(end, ends[i])]);
    return pieces;
  };
}
