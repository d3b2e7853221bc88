import type { Label } from '../analysis/quality/quality-call.ts';

export const ANALYSIS_QUERY = /* GraphQL */ `
  query Analysis($id: ID!) {
    upload(id: $id) {
      id name genome mode label peakCount generated warnings reportUrl
      analyses { name available reason }
      quality {
        prediction probability threshold reasons warnings classifierVersion
        criteria { significant apexPositive apexAboveEdges classifiedPositive }
      }
      rlfs {
        peaksTested observed permutations permutedMean permutedSd p z
        localZ { shift overlaps z }
        peers { ...peers }
        provenance { description }
      }
      noise { index windowCount peers { ...peers } negativePeers { ...peers } provenance { description } }
      correlation {
        sampleCount medianWithPeers peers { ...peers }
        samples(first: 10) { r sample { accession mode tissue label } }
      }
      featureEnrichment {
        db type peaksTested featuresTested peaksOverlapping meanRelativeDistance
        fisher { ...fisher } shuffledFisher { ...fisher } peers { ...peers }
      }
      txFeatures { counts { feature peaks fraction peers { ...peers } } }
      genes { geneCount pairCount genes(first: 10) { nodes { symbol peakCount } } peers { ...peers } }
      regionOverlap { set peaksTested regionsTested peaksOverlapping regionsOverlapped fisher { ...fisher } peers { ...peers } }
    }
  }
  fragment fisher on FisherTest {
    both peaksOnly featuresOnly neither oddsRatio oddsRatioLower oddsRatioUpper log2OddsRatio log10P adjustedLog10P
  }
  fragment peers on Peers { description count median percentile caveat }
`;

export interface PeersShown {
  description: string;
  count: number;
  median: number;
  percentile: number;
  caveat: string | null;
}

/** The part of the query's answer that the readable output uses. */
export interface Analysed {
  id: string;
  name: string | null;
  genome: string;
  mode: string | null;
  label: Label | null;
  peakCount: number;
  generated: boolean;
  reportUrl: string;
  warnings: string[];
  analyses: { name: string; available: boolean; reason: string | null }[];
  quality: { prediction: Label; reasons: string[]; warnings: string[]; criteria: Record<string, boolean> } | null;
  rlfs: {
    z: number | null;
    localZ: { overlaps: number }[];
    peers: PeersShown | null;
    provenance: { description: string };
  } | null;
  noise: { index: number; peers: PeersShown | null; negativePeers: PeersShown | null } | null;
  correlation: {
    sampleCount: number;
    samples: { r: number; sample: Record<'accession' | 'mode' | 'tissue' | 'label', string | null> }[];
  } | null;
  featureEnrichment:
    | {
        db: string;
        type: string;
        fisher: FisherShown | null;
        shuffledFisher: FisherShown | null;
        peers: PeersShown | null;
      }[]
    | null;
  txFeatures: { counts: { peaks: number; fraction: number; peers: PeersShown | null }[] } | null;
  genes: { geneCount: number; genes: { nodes: { symbol: string; peakCount: number }[] } } | null;
  regionOverlap: {
    set: string;
    peaksTested: number;
    regionsTested: number;
    peaksOverlapping: number;
    regionsOverlapped: number;
    fisher: FisherShown;
  } | null;
}

interface FisherShown {
  log2OddsRatio: number | null;
  log10P: number;
  adjustedLog10P: number | null;
}
