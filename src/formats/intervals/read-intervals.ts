import type { Limits } from '../../limits.ts';
import type { ByteSource } from '../byte-source.ts';
import { fileKind, wrongKind } from '../file-kind.ts';
import { forEachTableLine } from '../text/table-lines.ts';
import { forEachBigBedLine } from './bigbed.ts';
import { type IntervalTable, IntervalTableParser, type OnIntervalRow } from './interval-table.ts';

/** Reads any kind of interval file, telling which from its content. */
export async function readIntervals(source: ByteSource, limits: Limits, onRow?: OnIntervalRow): Promise<IntervalTable> {
  const kind = await fileKind(source);
  const parser = new IntervalTableParser(limits, onRow);
  const addLine = (line: string, lineNumber: number): void => parser.addLine(line, lineNumber);
  if (kind === 'bigBed' && typeof source === 'string') await forEachBigBedLine(source, addLine);
  else if (kind === 'text' || kind === 'zip') await forEachTableLine(source, limits, addLine);
  else throw wrongKind(kind, 'intervals, such as a peak caller’s BED, broadPeak or narrowPeak');
  return parser.finish();
}
