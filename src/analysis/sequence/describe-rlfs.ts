import { RLFS_MODELS, type RlfsHits, type RlfsModel } from './find-rlfs.ts';
import { type Letters, lettersAsText, reverseComplement, type Strand } from './letters.ts';

export interface Span {
  start: number;
  end: number;
}

/** From 5' to 3' on its strand: the initiation zone, the linker and the elongation zone. */
export interface RlfsHit extends Span {
  model: RlfsModel;
  strand: Strand;
  riz: Span;
  linkerLength: number;
  rez: Span;
}

/** `offset` is added to every position: pass the sequence's start for positions on its chromosome. */
export function* eachRlfs(hits: RlfsHits, offset = 0): Generator<RlfsHit> {
  for (let row = 0; row < hits.starts.length; row++) {
    const start = hits.starts[row] + offset;
    const end = hits.ends[row] + offset;
    const atLeft = (length: number): Span => ({ start, end: start + length });
    const atRight = (length: number): Span => ({ start: end - length, end });
    const forward = hits.strands[row] > 0;
    yield {
      model: RLFS_MODELS[hits.models[row]],
      strand: forward ? '+' : '-',
      start,
      end,
      riz: (forward ? atLeft : atRight)(hits.rizLengths[row]),
      linkerLength: end - start - hits.rizLengths[row] - hits.rezLengths[row],
      rez: (forward ? atRight : atLeft)(hits.rezLengths[row]),
    };
  }
}

export interface ZoneContent {
  /** As read on the hit's strand. */
  sequence: string;
  gCount: number;
  /** GGG and GGGG are counted without overlaps. */
  gggCount: number;
  ggggCount: number;
}

const G = 'G'.charCodeAt(0);

/** `offset` is the one that `eachRlfs` was given. */
export function zoneContent(letters: Letters, zone: Span, strand: Strand, offset = 0): ZoneContent {
  const forward = letters.subarray(zone.start - offset, zone.end - offset);
  const own = strand === '+' ? forward : reverseComplement(forward);
  const content = { sequence: lettersAsText(own), gCount: 0, gggCount: 0, ggggCount: 0 };
  for (let i = 0, run = 0; i < own.length; i++) {
    run = own[i] === G ? run + 1 : 0;
    if (run === 0) continue;
    content.gCount++;
    if (run % 3 === 0) content.gggCount++;
    if (run % 4 === 0) content.ggggCount++;
  }
  return content;
}
