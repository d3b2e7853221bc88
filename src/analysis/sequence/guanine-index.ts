import type { Letters, Strand } from './letters.ts';

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

/** Where one strand has G, a bit for each base from 5' to 3', so that searching and counting take 32 bases a step. */
export class GuanineIndex {
  private readonly words: Int32Array;
  private readonly countsBeforeWord: Int32Array;

  constructor(letters: Letters, strand: Strand) {
    const { length } = letters;
    const isG = new Uint8Array(256);
    isG[(strand === '+' ? 'G' : 'C').charCodeAt(0)] = 1;
    const step = strand === '+' ? 1 : -1;
    // An empty word at the end lets a search look ahead.
    this.words = new Int32Array((length >> 5) + 2);
    this.countsBeforeWord = new Int32Array(this.words.length);
    for (let index = 0, at = strand === '+' ? 0 : length - 1; index <= length >> 5; index++) {
      const bits = Math.min(32, length - 32 * index);
      let word = 0;
      for (let bit = 0; bit < bits; bit++, at += step) word |= isG[letters[at]] << bit;
      this.words[index] = word;
      this.countsBeforeWord[index + 1] = this.countsBeforeWord[index] + bitCount(word);
    }
  }

  /** 1 for G, otherwise 0. */
  at(position: number): number {
    return (this.words[position >> 5] >>> (position & 31)) & 1;
  }

  countBefore(position: number): number {
    return this.countsBeforeWord[position >> 5] + bitCount(this.words[position >> 5] & ~(-1 << (position & 31)));
  }

  /** The first position from `from` to `last` where `size` G in a row begin, or -1. */
  nextRun(from: number, last: number, size: number): number {
    const { words } = this;
    for (let index = from >> 5, allowed = -1 << (from & 31); index <= last >> 5; index++, allowed = -1) {
      let starts = words[index] & allowed;
      for (let shift = 1; shift < size; shift++)
        starts &= (words[index] >>> shift) | (words[index + 1] << (32 - shift));
      if (starts === 0) continue;
      const position = 32 * index + lowestBit(starts);
      return position <= last ? position : -1;
    }
    return -1;
  }

  /** The first position from `from` on that is not G. */
  runEnd(from: number): number {
    let index = from >> 5;
    let others = ~this.words[index] & (-1 << (from & 31));
    while (others === 0) others = ~this.words[++index];
    return 32 * index + lowestBit(others);
  }
}
