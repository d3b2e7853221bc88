import { desc, eq, sql } from 'drizzle-orm';
import type { GeneLocus } from '../../analysis/genome/gene-model.ts';
import type { RunQuery } from '../batch.ts';
import type { Db } from '../connect.ts';
import { bulkInsert } from '../sql-fragments.ts';
import { type GeneLocusRow, geneLoci } from '../tables/genes.ts';
import { type ProteinRow, rloopBindingProteins } from '../tables/genomes.ts';

export async function replaceGeneLoci(db: Db, genome: string, loci: GeneLocus[]): Promise<void> {
  await db.delete(geneLoci).where(eq(geneLoci.genome, genome));
  await bulkInsert(
    db,
    geneLoci,
    loci.map((locus) => ({ genome, ...locus })),
  );
}

/** `key` is the symbol in upper case. */
export function findGeneLoci(run: RunQuery, genome: string, key: string): Promise<GeneLocusRow[]> {
  return run(
    sql`select * from ${geneLoci} where upper(${geneLoci.symbol}) = ${key} and ${geneLoci.genome} = ${genome} order by length(${geneLoci.chrom}), ${geneLoci.chrom}, ${geneLoci.start}`,
  );
}

export function listProteins(db: Db): Promise<ProteinRow[]> {
  return db
    .select()
    .from(rloopBindingProteins)
    .orderBy(desc(rloopBindingProteins.combined), rloopBindingProteins.symbol);
}

export function listGeneLoci(db: Db, genome: string): Promise<(Omit<GeneLocus, 'symbol'> & { name: string })[]> {
  const { symbol, chrom, start, end, strand } = geneLoci;
  return db
    .select({ name: symbol, chrom, start, end, strand })
    .from(geneLoci)
    .where(eq(geneLoci.genome, genome))
    .orderBy(sql`${chrom} collate "C"`, start, sql`${symbol} collate "C"`);
}
