import { rDataError } from './r-value.ts';

/** Big-endian reading that checks each length against the bytes left before anything is allocated. */
export class XdrCursor {
  private offset = 0;
  private readonly data: Buffer;

  constructor(data: Buffer) {
    this.data = data;
  }

  bytes(size: number): Buffer {
    if (size < 0 || size > this.data.length - this.offset) throw rDataError('it is cut short');
    this.offset += size;
    return this.data.subarray(this.offset - size, this.offset);
  }

  int(): number {
    if (this.offset + 4 > this.data.length) throw rDataError('it is cut short');
    this.offset += 4;
    return this.data.readInt32BE(this.offset - 4);
  }

  /** A count of items that each take at least `itemSize` bytes. */
  length(itemSize: number): number {
    const length = this.int();
    if (length < 0 || length * itemSize > this.data.length - this.offset) throw rDataError('it is cut short');
    return length;
  }

  ints(): Float64Array {
    const values = new Float64Array(this.length(4));
    for (let i = 0; i < values.length; i++) {
      const value = this.int();
      values[i] = value === -0x80000000 ? Number.NaN : value;
    }
    return values;
  }

  doubles(): Float64Array {
    const values = new Float64Array(this.length(8));
    const bytes = this.bytes(8 * values.length);
    for (let i = 0; i < values.length; i++) values[i] = bytes.readDoubleBE(8 * i);
    return values;
  }
}
