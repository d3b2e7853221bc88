import type { ReactElement, ReactNode } from 'react';
import { showLocus } from '../locus.ts';
import { Page } from '../parts/Page.tsx';
import { Empty, Panel } from '../parts/Panel.tsx';
import { BRIEF_SAMPLE, type BriefSample, Facts, sampleColumns, Table } from '../parts/Table.tsx';
import { Link } from '../router.tsx';
import { useQuery } from '../use-query.ts';
import { REGION, REGION_COLUMNS, type Region as Summary } from './Regions.tsx';

const DETAIL = `query Region($id: ID!) {
  region(id: $id) {
    ${REGION} inRepeat inRlfs
    set { id genome description }
    signal { medianSignal medianNegLog10Q }
    links { ucsc }
    supportingSamples { ${BRIEF_SAMPLE} }
  }
  regionSets { id genome }
}`;
const OVERLAPPING = `query Overlapping($id: ID!, $set: ID!) {
  region(id: $id) { overlapping(set: $set) { nodes { ${REGION} } } }
}`;

interface Detail extends Summary {
  inRepeat: boolean | null;
  inRlfs: boolean | null;
  set: { id: string; genome: string; description: string };
  signal: { medianSignal: number; medianNegLog10Q: number } | null;
  links: { ucsc: string | null };
  supportingSamples: BriefSample[] | null;
}

function Overlapping({ id, set }: { id: string; set: string }): ReactElement {
  const columns = REGION_COLUMNS.map(({ title, cell }) => ({ title, cell }));
  return (
    <Panel
      title={`Overlapping regions in the set ${set}`}
      state={useQuery<{ region: { overlapping: { nodes: Summary[] } } }>(OVERLAPPING, { id, set })}
    >
      {({ region: { overlapping } }) =>
        overlapping.nodes.length > 0 ? (
          <Table label="Overlapping regions" columns={columns} rows={overlapping.nodes} />
        ) : (
          <Empty>None.</Empty>
        )
      }
    </Panel>
  );
}

function factsOf(region: Detail): Record<string, ReactNode> {
  const geneLink = (gene: string): ReactElement => (
    <Link key={gene} href={`/regions?${new URLSearchParams({ q: gene, set: region.set.id })}`}>
      {gene}
    </Link>
  );
  return {
    Locus: `${region.set.genome} ${showLocus(region)}`,
    Length: region.end - region.start,
    Source: region.sources.join(', '),
    'Conservation (%)': region.conservation,
    Studies: region.studyCount,
    Samples: region.sampleCount,
    Genes: region.genes.length > 0 ? region.genes.map(geneLink) : null,
    'In an RLFS': region.inRlfs,
    'In a repeat': region.inRepeat,
    'Median signal': region.signal?.medianSignal,
    'Median −log10 q': region.signal?.medianNegLog10Q,
    Elsewhere: region.links.ucsc && (
      <a href={region.links.ucsc} target="_blank" rel="noreferrer">
        UCSC browser
      </a>
    ),
  };
}

export function Region({ id }: { id: string }): ReactElement {
  const state = useQuery<{ region: Detail | null; regionSets: { id: string; genome: string }[] }>(DETAIL, { id });
  const own = state.data?.region?.set;
  const others = state.data?.regionSets.filter((set) => set.genome === own?.genome && set.id !== own.id) ?? [];
  return (
    <Page title={`Region ${id}`} lead={own?.description}>
      <Panel title="About" state={state}>
        {({ region }) =>
          region ? (
            <>
              <Facts facts={factsOf(region)} />
              <h2>Supporting samples</h2>
              {region.supportingSamples ? (
                <Table
                  label="Supporting samples"
                  rows={region.supportingSamples}
                  columns={sampleColumns<BriefSample>((sample) => sample)}
                />
              ) : (
                <Empty>
                  This set was published without its regions’ samples. The regions of the set dRNH list theirs.
                </Empty>
              )}
            </>
          ) : (
            <Empty>
              There is no such region. <Link href="/regions">Search the regions.</Link>
            </Empty>
          )
        }
      </Panel>
      {others.map((set) => (
        <Overlapping key={set.id} id={id} set={set.id} />
      ))}
    </Page>
  );
}
