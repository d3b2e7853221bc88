import type { Limits } from '../../limits.ts';
import type { ByteSource } from '../byte-source.ts';
import { fileKind, wrongKind } from '../file-kind.ts';
import { forEachLine } from '../text/lines.ts';
import { type IntervalTable, IntervalTableParser, type OnIntervalRow } from './interval-table.ts';

/** Reads any kind of interval file, telling which from its content. */
export async function readIntervals(source: ByteSource, limits: Limits, onRow?: OnIntervalRow): Promise<IntervalTable> {
  const kind = await fileKind(source);
  if (kind !== 'text') throw wrongKind(kind, 'intervals, such as a peak caller’s BED, broadPeak or narrowPeak');
  const parser = new IntervalTableParser(limits, onRow);
  await forEachLine(source, limits, (line, lineNumber) => parser.addLine(line, lineNumber));
  return parser.finish();
}
