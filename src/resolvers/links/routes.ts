// The ways from Query to the values that links can name. Each step is a field, with the variables that it takes.
export type Route = string[];

const VARIABLE_TYPES: Record<string, string> = {
  id: 'ID!',
  ids: '[ID!]!',
  sampleFilter: 'SampleFilter',
  sampleOrder: 'SampleOrder',
  regionFilter: 'RegionFilter',
  regionOrder: 'RegionOrder',
  overlapping: 'IntervalInput',
  gene: 'String',
  feature: 'TxFeature',
  sharedWith: 'ID',
  absentFrom: 'ID',
  assay: 'Assay',
  measure: 'Measure',
  method: 'CorrelationMethod',
  permutations: 'Int',
  stepSize: 'Int',
  seed: 'Int',
  maxPeaks: 'Int',
  dbs: '[String!]',
  sets: '[IntervalSetInput!]',
  set: 'ID',
  kinds: '[ChartKind!]',
  sequence: 'SequenceInput!',
  models: '[String!]',
  rlooper: 'RlooperOptions',
  table: 'String!',
  first: 'Int',
  after: 'String',
};

export const DATASET = 'dataset(id: $id)';
export const SEQUENCE = 'sequence(input: $sequence)';
export const TOOL_RESULT = ['job(id: $id)', 'result', '... on ToolResult'];
export const PAGE = 'first: $first, after: $after';

export const HEATMAP_ROUTES = {
  catalog: ['heatmap(filter: $sampleFilter, measure: $measure)'],
  comparison: ['compare(datasets: $ids)', 'heatmap(measure: $measure)'],
  dataset: [DATASET, 'correlation(method: $method)', 'heatmap(filter: $sampleFilter)'],
} satisfies Record<string, Route>;

/** The query that follows a route and selects `selection` at its end, declaring the variables that it uses. */
export function queryAlong(route: Route, selection: string): string {
  const body = route.reduceRight((inner, step) => `${step}${inner && ` { ${inner} }`}`, selection);
  const used = [...new Set(body.match(/\$\w+/g))].map(
    (variable) => `${variable}: ${VARIABLE_TYPES[variable.slice(1)]}`,
  );
  return `query${used.length > 0 ? ` (${used.join(', ')})` : ''} { ${body} }`;
}

/** What a query's answer has at a route's end, or at a dotted path. Null if anything on the way is. */
export function valueAlong(data: unknown, route: Route): unknown {
  return route
    .filter((step) => !step.startsWith('...'))
    .reduce((value, step) => (value as Record<string, unknown> | null)?.[step.replace(/\(.*/s, '')] ?? null, data);
}
