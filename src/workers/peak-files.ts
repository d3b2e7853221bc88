import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { Peaks } from '../formats/intervals/read-peaks.ts';
import { unpack } from '../formats/packed.ts';

/** Reads stored peaks into one reused buffer, for going through thousands of files. Each read spoils the last. */
export class PeakFileReader {
  private buffer = new Uint8Array(0);

  read(path: string): Peaks {
    const descriptor = openSync(path, 'r');
    try {
      const { size } = fstatSync(descriptor);
      if (size > this.buffer.length) this.buffer = new Uint8Array(size);
      return unpack<Peaks>(this.buffer.subarray(0, readSync(descriptor, this.buffer, 0, size, 0)));
    } finally {
      closeSync(descriptor);
    }
  }
}
