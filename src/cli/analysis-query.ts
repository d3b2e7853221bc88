import type { Label } from '../analysis/quality/quality-call.ts';

export const ANALYSIS_QUERY = /* GraphQL */ `
  query Analysis($id: ID!) {
    upload(id: $id) {
      id name genome mode label peakCount generated warnings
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
    }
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
  warnings: string[];
  analyses: { name: string; available: boolean; reason: string | null }[];
  quality: { prediction: Label; reasons: string[]; warnings: string[]; criteria: Record<string, boolean> } | null;
  rlfs: {
    z: number | null;
    localZ: { overlaps: number }[];
    peers: PeersShown | null;
    provenance: { description: string };
  } | null;
}
