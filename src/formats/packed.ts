import type { IntervalSet } from '../analysis/intervals/interval-set.ts';

/**
 * The stored form of columns: "RLB1", the header's length, a JSON header, then each column's little-endian bytes on an
 * 8-byte boundary. Unpacking makes views, so columns in shared memory reach worker threads without a copy.
 */
const MAGIC = 0x31424c52;
const TYPES = { Int32Array, Float32Array, Float64Array, Int8Array };

type Column = Int32Array | Float32Array | Float64Array | Int8Array;
type ColumnEntry = [name: string, type: keyof typeof TYPES, length: number];

declare const contents: unique symbol;
/** Bytes that unpack to a T. */
export type Packed<T> = Uint8Array & { readonly [contents]?: T };

const aligned = (size: number): number => Math.ceil(size / 8) * 8;

/** Packs an object whose fields are typed arrays, an interval set's `rows`, or JSON values. */
export function pack<T extends object>(value: T): Packed<T> {
  const fields = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  const columns = fields.filter((field): field is [string, Column] => ArrayBuffer.isView(field[1]));
  const header = Buffer.from(
    JSON.stringify({
      columns: columns.map(([name, column]) => [name, column.constructor.name, column.length]),
      maps: fields.filter(([, field]) => field instanceof Map).map(([name, field]) => [name, [...field]]),
      values: Object.fromEntries(fields.filter(([, field]) => !ArrayBuffer.isView(field) && !(field instanceof Map))),
    }),
  );
  let offset = aligned(8 + header.length);
  const bytes = new Uint8Array(columns.reduce((size, [, column]) => size + aligned(column.byteLength), offset));
  new Uint32Array(bytes.buffer, 0, 2).set([MAGIC, header.length]);
  bytes.set(header, 8);
  for (const [, column] of columns) {
    bytes.set(new Uint8Array(column.buffer, column.byteOffset, column.byteLength), offset);
    offset += aligned(column.byteLength);
  }
  return bytes;
}

export function unpack<T extends object = IntervalSet>(packed: Packed<T>): T {
  const bytes = packed.byteOffset % 8 === 0 ? packed : new Uint8Array(packed);
  const [magic, headerLength] = new Uint32Array(bytes.buffer, bytes.byteOffset, 2);
  if (magic !== MAGIC) throw new Error('Stored columns are damaged, or were written by a later version');
  const header: { columns: ColumnEntry[]; maps: [string, [unknown, unknown][]][]; values: Record<string, unknown> } =
    JSON.parse(Buffer.from(bytes.buffer, bytes.byteOffset + 8, headerLength).toString());
  const result = header.values;
  for (const [name, entries] of header.maps) result[name] = new Map(entries);
  let offset = aligned(8 + headerLength);
  for (const [name, type, length] of header.columns) {
    const size = length * TYPES[type].BYTES_PER_ELEMENT;
    if (offset + size > bytes.length) throw new Error('Stored columns are cut short');
    result[name] = new TYPES[type](bytes.buffer as ArrayBuffer, bytes.byteOffset + offset, length);
    offset += aligned(size);
  }
  return result as T;
}

export function share<T>(bytes: Packed<T>): Packed<T> {
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  return shared;
}
