import { setOf } from '../intervals/interval-list.ts';
import { type ChromosomeLengths, eachInterval, type Interval, type IntervalSet } from '../intervals/interval-set.ts';
import { mergeIntervals } from '../intervals/merge.ts';
import { overlapFlags } from '../intervals/overlaps.ts';
import { consensusOf } from './consensus.ts';

export interface Contributor {
  accession: string;
  study: string;
  ipType: string;
  draw: IntervalSet;
}

export interface ConsensusRegion extends Interval {
  /** The IP types whose own consensus has it. */
  sources: string[];
  /** The contributors of those IP types with a drawn peak in it, and their percentage of all of those types. */
  samples: string[];
  conservation: number;
  studyCount: number;
}

/** A consensus for each IP type, merged. */
export function consensusRegions(contributors: Contributor[], lengths: ChromosomeLengths): ConsensusRegion[] {
  const groups = [...new Set(contributors.map(({ ipType }) => ipType))].sort().map((ipType) => {
    const members = contributors.filter((contributor) => contributor.ipType === ipType);
    return {
      ipType,
      members,
      regions: consensusOf(
        members.map(({ draw }) => draw),
        lengths,
      ),
    };
  });
  const merged = mergeIntervals(setOf(groups.flatMap(({ regions }) => [...eachInterval(regions)])));
  const flagged = groups.map(({ ipType, members, regions }) => ({
    ipType,
    flags: overlapFlags(merged, regions),
    members: members.map((member) => ({ ...member, flags: overlapFlags(merged, member.draw) })),
  }));
  return [...eachInterval(merged)].map(({ row, ...interval }) => {
    const sources = flagged.filter(({ flags }) => flags[row]);
    const eligible = sources.flatMap(({ members }) => members);
    const supporting = eligible.filter(({ flags }) => flags[row]);
    return {
      ...interval,
      sources: sources.map(({ ipType }) => ipType),
      samples: supporting.map(({ accession }) => accession),
      conservation: Math.round((10_000 * supporting.length) / eligible.length) / 100,
      studyCount: new Set(supporting.map(({ study }) => study)).size,
    };
  });
}
