import { verdictInWords } from '../analysis/quality/verdict-in-words.ts';
import { plural, printable } from '../words.ts';
import type { Analysed, PeersShown } from './analysis-query.ts';

const BARS = '▁▂▃▄▅▆▇█';
const WIDTH = 110;

/** Wraps at spaces, indenting the later lines under the first one's text. */
function paragraph(text: string, lead = '  '): string {
  const lines = printable(text).match(new RegExp(`\\S(.{0,${WIDTH - lead.length - 1}}(?=\\s|$)|\\S*)`, 'g')) ?? [];
  return lead + lines.join(`\n${' '.repeat(lead.length)}`);
}

function sparkline(values: number[]): string {
  const low = Math.min(...values);
  const range = Math.max(...values) - low || 1;
  return values
    .filter((_, index) => index % 5 === 0)
    .map((value) => BARS[Math.round(((value - low) / range) * 7)])
    .join('');
}

function peersLines(peers: PeersShown | null): string[] {
  if (!peers) return ['  No comparable public sample has this result.'];
  return [
    paragraph(
      `Percentile ${peers.percentile.toFixed(0)} among ${peers.count} ${peers.description} (median ${peers.median.toPrecision(3)}).`,
    ),
    ...(peers.caveat ? [paragraph(peers.caveat, '  Note: ')] : []),
  ];
}

function verdictSection({ quality, label }: Analysed): string[] {
  if (!quality) return ['No verdict: the quality call is not available (see below).'];
  const met = Object.values(quality.criteria);
  return [
    `Verdict: ${quality.prediction}. ${verdictInWords(quality.prediction, label)}`,
    ...quality.reasons.map((reason, index) => paragraph(reason, met[index] ? '  ✓ ' : '  ✗ ')),
  ];
}

function rlfsSection({ rlfs }: Analysed): string[] {
  if (!rlfs || rlfs.z === null) return [];
  return [
    `RLFS test: Z = ${rlfs.z.toFixed(2)}`,
    `  -5 kb ${sparkline(rlfs.localZ.map(({ overlaps }) => overlaps))} +5 kb`,
    ...peersLines(rlfs.peers),
    paragraph(rlfs.provenance.description),
  ];
}

function listSection(title: string, items: string[]): string[] {
  return items.length > 0 ? [title, ...items.map((item) => paragraph(item, '  - '))] : [];
}

function unavailable({ analyses }: Analysed): string[] {
  const reasons = [...new Set(analyses.map(({ reason }) => reason))].filter((reason) => reason !== null);
  return reasons.map(
    (reason) =>
      `${analyses
        .filter((status) => status.reason === reason)
        .map(({ name }) => name)
        .join(', ')}: ${reason}`,
  );
}

export function printAnalysis(upload: Analysed): string {
  const facts = [
    upload.genome,
    upload.mode,
    plural(upload.peakCount, 'peak'),
    upload.generated && 'generated demo genome',
  ];
  return [
    [printable(`${upload.name ?? upload.id} (${facts.filter(Boolean).join(', ')})`)],
    verdictSection(upload),
    rlfsSection(upload),
    listSection('Warnings', [...upload.warnings, ...(upload.quality?.warnings ?? [])]),
    listSection('Not available', unavailable(upload)),
  ]
    .filter((section) => section.length > 0)
    .map((section) => section.join('\n'))
    .join('\n\n');
}
