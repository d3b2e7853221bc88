import { inflateSync } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import type { Records } from '../../analysis/signal/signal.ts';
import type { RandomAccess } from '../random-access.ts';
import { type Block, viewOf } from './bigwig-index.ts';

const HEADER_BYTES = 24;
const [BEDGRAPH, VARIABLE_STEP, FIXED_STEP] = [1, 2, 3];
const MAX_SECTION_BYTES = HEADER_BYTES + 12 * 0xffff;

/** Neighbouring ranges share the block between them, which is unpacked only once if it is kept a little while. */
const EDGES_KEPT = 32;

/** Gives each block's section, unpacked. `unpackedBytes` is the largest one's size, or 0 if they are not compressed. */
export function sectionReader(file: RandomAccess, unpackedBytes: number): (blocks: Block[]) => Promise<DataView[]> {
  // A byte to spare tells zlib that it has finished without its asking for a second buffer.
  const chunkSize = Math.max(64, Math.min(unpackedBytes, MAX_SECTION_BYTES)) + 1;
  const unpack = (block: Uint8Array): DataView =>
    viewOf(unpackedBytes > 0 ? inflateSync(block, { chunkSize, maxOutputLength: 2 * MAX_SECTION_BYTES }) : block);
  const edges = new LRUCache<number, DataView>({ max: EDGES_KEPT });
  return async (blocks) => {
    const sections: DataView[] = [];
    for (let from = 0, to = 1; from < blocks.length; from = to++) {
      // Blocks that follow each other in the file are one read.
      while (to < blocks.length && blocks[to].offset === blocks[to - 1].offset + blocks[to - 1].size) to++;
      const first = blocks[from].offset;
      const bytes = await file.read(blocks[to - 1].offset + blocks[to - 1].size - first, first);
      for (let i = from; i < to; i++) {
        const { offset, size } = blocks[i];
        sections.push(edges.get(offset) ?? unpack(bytes.subarray(offset - first, offset - first + size)));
        if (i === 0 || i === blocks.length - 1) edges.set(offset, sections[i]);
      }
    }
    return sections;
  };
}

/** Writes a section's records from row `first`, and returns the next row. Some writers store NaN for "no data". */
function copySection(section: DataView, { starts, ends, values }: Records, first: number): number {
  const type = section.getUint8(20);
  const step = section.getInt32(12, true);
  const span = section.getInt32(16, true);
  // An item ends with its value, after two positions, one or none.
  const itemBytes = type === BEDGRAPH ? 12 : type === VARIABLE_STEP ? 8 : 4;
  if (type < BEDGRAPH || type > FIXED_STEP) throw new RangeError(`No bigWig section has type ${type}`);
  const stop = HEADER_BYTES + itemBytes * section.getUint16(22, true);
  let row = first;
  for (
    let at = HEADER_BYTES, stepped = section.getInt32(4, true);
    at < stop;
    at += itemBytes, stepped = (stepped + step) | 0
  ) {
    const value = section.getFloat32(at + itemBytes - 4, true);
    if (!Number.isFinite(value)) continue;
    const start = type === FIXED_STEP ? stepped : section.getInt32(at, true);
    starts[row] = start;
    ends[row] = type === BEDGRAPH ? section.getInt32(at + 4, true) : start + span;
    values[row++] = value;
  }
  return row;
}

export function recordsOfSections(all: DataView[], chromId: number): Records {
  const sections = all
    .filter((section) => section.getUint32(0, true) === chromId)
    .sort((a, b) => a.getInt32(4, true) - b.getInt32(4, true));
  const size = sections.reduce((total, section) => total + section.getUint16(22, true), 0);
  // Every byte is about to be written, so none needs clearing.
  const { buffer } = Buffer.allocUnsafeSlow(12 * size);
  const records = {
    starts: new Int32Array(buffer, 0, size),
    ends: new Int32Array(buffer, 4 * size, size),
    values: new Float32Array(buffer, 8 * size, size),
  };
  const rows = sections.reduce((row, section) => copySection(section, records, row), 0);
  if (rows === size) return records;
  return {
    starts: records.starts.slice(0, rows),
    ends: records.ends.slice(0, rows),
    values: records.values.slice(0, rows),
  };
}
