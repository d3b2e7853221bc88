import { seededRandom } from '../../analysis/stats/random.ts';
import { DEMO_LENGTHS, type DemoGenome } from './demo-genome.ts';

const POOL = 1 << 18;
const PIECE = 4096;
const letters = (text: string): Buffer => Buffer.from(text, 'latin1');

/** Each chromosome's name and letters: AT-rich, with a G cluster and a G-rich stretch planted at each place for an RLFS. */
export function generateSequence({ rlfs }: DemoGenome): Map<string, Uint8Array> {
  const random = seededRandom(1, 105);
  const pool = (alphabet: string): Uint8Array =>
    new Uint8Array(POOL).map(() => alphabet.charCodeAt(Math.floor(random() * alphabet.length)));
  const slice = (from: Uint8Array, length: number): Uint8Array => {
    const start = Math.floor(random() * (POOL - length));
    return from.subarray(start, start + length);
  };
  const [plain, gRich, cRich] = ['AAAAATTTTTCCGG', 'GGGGGAAATC', 'CCCCCTTTAG'].map(pool);
  const sequences = new Map([...DEMO_LENGTHS].map(([chrom, length]) => [chrom, new Uint8Array(length)]));
  for (const sequence of sequences.values()) {
    for (let at = 0; at < sequence.length; at += PIECE)
      sequence.set(slice(plain, Math.min(PIECE, sequence.length - at)), at);
  }
  for (const { chrom, start, end } of rlfs.filter((place) => place.end - place.start > 100)) {
    const sequence = sequences.get(chrom) as Uint8Array;
    const forward = random() < 0.5;
    sequence.set(slice(forward ? gRich : cRich, end - start), start);
    sequence.set(letters(forward ? 'GGGGTAGGGG' : 'CCCCTACCCC'), forward ? start : end - 10);
  }
  return sequences;
}
