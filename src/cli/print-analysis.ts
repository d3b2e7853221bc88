import { TX_FEATURE_WORDS } from '../analysis/comparison/tx-features.ts';
import { verdictInWords } from '../analysis/quality/verdict-in-words.ts';
import { count, percent, plural, printable, pValue } from '../words.ts';
import type { Analysed, PeersShown } from './analysis-query.ts';
import { textTable } from './text-table.ts';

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

function noiseSection({ noise }: Analysed): string[] {
  if (!noise) return [];
  const negative = noise.negativePeers ? peersLines({ ...noise.negativePeers, caveat: null }) : [];
  return [`Noise index: ${noise.index.toPrecision(3)} (lower is better)`, ...negative, ...peersLines(noise.peers)];
}

function correlationSection({ correlation }: Analysed): string[] {
  if (!correlation) return [];
  const rows = correlation.samples
    .slice(0, 5)
    .map(({ r, sample }) => [r.toFixed(3), ...Object.values(sample).map((text) => text ?? '')]);
  return [
    `Correlation: the most alike of ${plural(correlation.sampleCount, 'sample')}`,
    textTable([['r', 'Sample', 'Mode', 'Tissue', 'Label'], ...rows]),
  ];
}

const fixed = (value: number | null | undefined): string => value?.toFixed(2) ?? '–';

function enrichmentSection({ featureEnrichment }: Analysed): string[] {
  if (!featureEnrichment) return [];
  const rows = featureEnrichment.map(({ db, type, fisher, shuffledFisher, peers }) => [
    db,
    type,
    ...[fisher?.log2OddsRatio, shuffledFisher?.log2OddsRatio, peers?.median].map(fixed),
    fisher ? pValue(fisher.adjustedLog10P ?? fisher.log10P) : 'too few to test',
  ]);
  return [
    'Feature enrichment, as log2 of the odds ratio',
    textTable([['Db', 'Set', 'Peaks', 'Shuffled', 'Peers', 'Adjusted p'], ...rows]),
  ];
}

function txFeatureSection({ txFeatures }: Analysed): string[] {
  if (!txFeatures) return [];
  const rows = txFeatures.counts.map(({ peaks, fraction, peers }, index) => [
    TX_FEATURE_WORDS[index],
    count(peaks),
    percent(fraction),
    peers ? percent(peers.median) : '–',
  ]);
  const caveat = txFeatures.counts[0].peers?.caveat;
  return [
    'Transcript features',
    textTable([['Feature', 'Peaks', 'Share', 'Peers’ median'], ...rows]),
    ...(caveat ? [paragraph(caveat, '  Note: ')] : []),
  ];
}

function geneSection({ genes }: Analysed): string[] {
  if (!genes) return [];
  const top = genes.genes.nodes.map(({ symbol, peakCount }) => `${symbol} (${peakCount})`).join(', ');
  return [`Genes: ${count(genes.geneCount)} with peaks`, ...(top ? [paragraph(`Most peaks: ${top}.`)] : [])];
}

function regionSection({ regionOverlap }: Analysed): string[] {
  if (!regionOverlap) return [];
  const { set, peaksOverlapping, peaksTested, regionsOverlapped, regionsTested, fisher } = regionOverlap;
  return [
    printable(`Consensus regions (${set})`),
    paragraph(
      `${count(peaksOverlapping)} of ${plural(peaksTested, 'peak')} overlap ${count(regionsOverlapped)} of ${plural(regionsTested, 'region')}: log2 odds ratio ${fixed(fisher.log2OddsRatio)}, p = ${pValue(fisher.log10P)}.`,
    ),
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
    ...[
      rlfsSection,
      noiseSection,
      correlationSection,
      enrichmentSection,
      txFeatureSection,
      geneSection,
      regionSection,
    ].map((section) => section(upload)),
    listSection('Warnings', [...upload.warnings, ...(upload.quality?.warnings ?? [])]),
    listSection('Not available', unavailable(upload)),
  ]
    .filter((section) => section.length > 0)
    .map((section) => section.join('\n'))
    .join('\n\n');
}
