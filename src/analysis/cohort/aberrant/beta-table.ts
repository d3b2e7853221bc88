import type { StrandedList } from '../stranded-list.ts';

/** A beta value from 0 to 1, or NaN, for each site and sample. A site is known by its row. */
export interface BetaTable extends StrandedList {
  /** Whether the table has a strand column, and so whether tables made from it do. */
  stranded: boolean;
  samples: string[];
  /** Site after site, in blocks: one array that grew as a file was read would need twice the memory. */
  blocks: Float64Array[];
}

type Betas = Pick<BetaTable, 'samples' | 'blocks'>;

const SITES_IN_A_BLOCK = 1024;

/** A view of one site's values, in the order of the samples. */
export function betasAt({ samples, blocks }: Betas, row: number): Float64Array {
  const from = (row % SITES_IN_A_BLOCK) * samples.length;
  return blocks[Math.floor(row / SITES_IN_A_BLOCK)].subarray(from, from + samples.length);
}

/** Makes room for the next row, and gives the view to fill. */
export function addSite(betas: Betas, row: number): Float64Array {
  if (row % SITES_IN_A_BLOCK === 0) betas.blocks.push(new Float64Array(SITES_IN_A_BLOCK * betas.samples.length));
  return betasAt(betas, row);
}
