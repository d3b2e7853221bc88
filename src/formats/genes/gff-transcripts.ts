import type { Transcript } from '../../analysis/genome/gene-model.ts';
import { lineError } from '../text/lines.ts';
import { type GffRecord, gffAttributes, parseGffLine } from './gff.ts';

// GTF leaves the stop codon out of the CDS; it is coding all the same, as in genePred.
const CODING_TYPES = new Set(['cds', 'stop_codon', 'start_codon']);
const UTR_TYPE = /utr$/;

interface Parts extends Pick<GffRecord, 'chrom' | 'strand'> {
  id: string;
  symbol: string | undefined;
  geneId: string | undefined;
  exons: [number, number][];
  coding: [number, number][];
  untranslated: [number, number][];
}

/** A substring keeps its whole chunk of the file alive; a copy does not. */
const copyOf = <T extends string | undefined>(text: T): T => (text && Buffer.from(text).toString()) as T;

function fused(ranges: [number, number][]): [number, number][] {
  const result: [number, number][] = [];
  for (const [start, end] of ranges.sort((a, b) => a[0] - b[0])) {
    const last = result.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else result.push([start, end]);
  }
  return result;
}

/** Gathers the lines of a GTF or GFF3, which may come in any order, into transcripts. */
export class GffTranscripts {
  private readonly parts = new Map<string, Parts>();
  /** Genes and transcripts by id, for finding a part's symbol through its ancestors. */
  private readonly ancestors = new Map<string, { parent: string | undefined; symbol: string | undefined }>();

  addLine(line: string, lineNumber: number): void {
    const record = parseGffLine(line, lineNumber);
    const attributes = gffAttributes(record.attributes);
    const type = record.type.toLowerCase();
    const symbol = attributes.get('gene_name') ?? attributes.get('gene');
    const list =
      type === 'exon' ? 'exons' : CODING_TYPES.has(type) ? 'coding' : UTR_TYPE.test(type) ? 'untranslated' : null;
    if (!list) {
      const id = attributes.get('ID') ?? (type === 'gene' ? attributes.get('gene_id') : undefined);
      const parent = attributes.get('Parent')?.split(',')[0];
      const name = symbol ?? (parent ? undefined : (attributes.get('Name') ?? attributes.get('gene_id')));
      if (id) this.ancestors.set(copyOf(id), { parent: copyOf(parent), symbol: copyOf(name) });
      return;
    }
    const owners = attributes.get('Parent')?.split(',') ?? [
      attributes.get('transcript_id') || attributes.get('gene_id'),
    ];
    for (const id of owners) {
      if (!id)
        throw lineError(lineNumber, line, 'It has no transcript_id, gene_id or Parent to say what it is part of.');
      const key = `${record.chrom} ${record.strand} ${id}`;
      let parts = this.parts.get(key);
      if (!parts) {
        const names = {
          id: copyOf(id),
          chrom: copyOf(record.chrom),
          symbol: copyOf(symbol),
          geneId: copyOf(attributes.get('gene_id')),
        };
        parts = { ...names, strand: record.strand, exons: [], coding: [], untranslated: [] };
        this.parts.set(copyOf(key), parts);
      }
      parts[list].push([record.start, record.end]);
    }
  }

  private symbolOf({ id, symbol, geneId }: Parts): string {
    let current = this.ancestors.has(id) ? id : (geneId ?? id);
    // Bounded, because parents can form a loop.
    for (let depth = 0; symbol === undefined && depth < 10; depth++) {
      const ancestor = this.ancestors.get(current);
      if (ancestor?.symbol) return ancestor.symbol;
      if (!ancestor?.parent) break;
      current = ancestor.parent;
    }
    return symbol ?? geneId ?? current;
  }

  finish(): Transcript[] {
    return [...this.parts.values()].map((parts) => {
      const exons = fused(parts.exons.length > 0 ? parts.exons : [...parts.coding, ...parts.untranslated]);
      const coding = fused(parts.coding);
      return {
        symbol: this.symbolOf(parts),
        chrom: parts.chrom,
        strand: parts.strand,
        start: exons[0][0],
        end: exons[exons.length - 1][1],
        codingStart: coding[0]?.[0] ?? 0,
        codingEnd: coding.at(-1)?.[1] ?? 0,
        exons,
      };
    });
  }
}
