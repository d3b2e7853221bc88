import { verdictInWords } from '../analysis/quality/verdict-in-words.ts';
import { type Quality, qualityOf } from '../datasets/analyses/quality.ts';
import { rlfsWarnings } from '../datasets/analyses/rlfs.ts';
import type { Provenance } from '../datasets/analysis.ts';
import { type Dataset, displayName, isSample } from '../datasets/dataset.ts';
import { describeProvenance, sourcesOf } from '../datasets/provenance.ts';
import type { Scope } from '../datasets/scope.ts';
import { analysisStatuses } from '../datasets/statuses.ts';
import { type Html, html, htmlDocument, htmlFigure, htmlTable } from '../display/html.ts';
import { VERSION } from '../package-info.ts';
import { plural } from '../words.ts';
import { type ChartKind, datasetChart } from './dataset-charts.ts';
import { SECTIONS, type Section } from './report-sections.ts';
import { svgOf } from './svg-of.ts';

type Written = Section & { body: Html; provenance: Provenance | null };

function verdict(dataset: Dataset, quality: Quality | null): Html {
  const published =
    isSample(dataset) &&
    dataset.publishedPrediction &&
    !dataset.generated &&
    html`<p>RLBase’s own verdict was ${dataset.publishedPrediction}.</p>`;
  if (!quality)
    return html`<section class="verdict"><h2>No verdict</h2><p>The quality call is not available; the reason is below.</p>${published}</section>`;
  const met = Object.values(quality.criteria);
  return html`<section class="verdict ${quality.prediction}"><h2>Verdict: ${quality.prediction}</h2>
<p>${verdictInWords(quality.prediction, dataset.label)}</p>
<ul>${quality.reasons.map((reason, index) => html`<li>${met[index] ? '✓' : '✗'} ${reason}</li>`)}</ul>
${rlfsWarnings(quality.test).map((warning) => html`<p class="notice">${warning}</p>`)}${published}</section>`;
}

async function figure(scope: Scope, dataset: Dataset, kind: ChartKind): Promise<Html | null> {
  const drawn = await datasetChart(scope, dataset, kind);
  return drawn && htmlFigure(drawn, await svgOf(scope, drawn.spec));
}

async function written(scope: Scope, dataset: Dataset, section: Section): Promise<Written[]> {
  const [text, ...figures] = await Promise.all([
    section.write(scope, dataset),
    ...section.charts.map((kind) => figure(scope, dataset, kind)),
  ]);
  return text
    ? [{ ...section, ...text, body: html`<h2>${section.title}</h2><div class="figures">${figures}</div>${text.body}` }]
    : [];
}

function listed(title: string, items: (string | Html)[]): Html | false {
  return items.length > 0 && html`<h2>${title}</h2><ul>${items.map((item) => html`<li>${item}</li>`)}</ul>`;
}

async function methods({ catalog }: Scope, sections: Written[], quality: Quality | null): Promise<Html> {
  const items = sections.map(async ({ title, method, provenance }) => {
    const origin =
      provenance &&
      `${await describeProvenance(catalog, provenance)}${provenance.method ? ` Method version: ${provenance.method}.` : ''}`;
    return html`<li><strong>${title}.</strong> ${method} <span class="muted">${origin}</span></li>`;
  });
  const sources = await sourcesOf(catalog, [
    ...new Set(sections.flatMap(({ provenance }) => provenance?.sourceIds ?? [])),
  ]);
  return html`<h2>Methods and credit</h2><ul>
${quality && html`<li><strong>Verdict.</strong> POS needs p &lt; 0.05, Z above 0 at shift 0, Z there above Z at both ends, and a probability above ${quality.threshold} from a logistic classifier of the Z curve’s shape (version ${quality.classifierVersion}).</li>`}
${await Promise.all(items)}</ul>
${
  sources.length > 0 &&
  htmlTable(
    ['Data used', 'Version'],
    sources.map(({ description, version }) => [description, version.slice(0, 12)]),
  )
}
<p>Made by rlbase-graphql ${VERSION}. The methods are those of RLSeq, and the public samples those of RLBase, both by the Bishop laboratory: please cite
doi:10.1093/nar/gkac732 and doi:10.1093/nar/gkac537. The samples’ labels are by the studies’ authors and RLBase’s curators. This software is independent of them.</p>`;
}

/** One self-contained page. It never shows an upload's id, which would let its readers delete the upload. */
export async function datasetReport(scope: Scope, dataset: Dataset): Promise<string> {
  const [quality, statuses, genome, ...parts] = await Promise.all([
    qualityOf(scope, dataset),
    analysisStatuses(scope, dataset),
    scope.catalog.genome(dataset.genome),
    ...SECTIONS.map((section) => written(scope, dataset, section)),
  ]);
  const sections = parts.flat();
  const name = displayName(dataset);
  const about = isSample(dataset)
    ? [dataset.tissue, dataset.condition, `study ${dataset.study}`]
    : [`uploaded ${dataset.createdAt.toISOString().slice(0, 10)}`];
  const facts = [
    genome.id,
    dataset.mode,
    dataset.label && `labelled ${dataset.label}`,
    dataset.peakCount !== null && plural(dataset.peakCount, 'peak'),
    ...about,
  ];
  const reasons = [...new Set(statuses.flatMap(({ reason }) => reason ?? []))];
  const unavailable = reasons.map(
    (reason) =>
      html`<strong>${statuses
        .filter((status) => status.reason === reason)
        .map((status) => status.name)
        .join(', ')}</strong>: ${reason}`,
  );
  return htmlDocument(
    `${name}: R-loop quality report`,
    html`<h1>${name}</h1><p class="muted">R-loop quality report · ${facts.filter(Boolean).join(' · ')}</p>
${genome.generated && html`<p class="notice">This is generated demo data on a made-up genome, not a measurement.</p>`}
${verdict(dataset, quality)}${sections.map(({ body }) => body)}${listed('Not available', unavailable)}
${listed('Warnings about the input', isSample(dataset) ? [] : dataset.warnings)}${await methods(scope, sections, quality)}`,
  );
}
