import { mergeIntervals } from '../../analysis/intervals/merge.ts';
import type { StoredGenome } from '../../datasets/catalog.ts';
import { reviewFit } from '../../datasets/ingest-peaks.ts';
import type { Scope } from '../../datasets/scope.ts';
import { changeCatalog, saveDataSources } from '../../db/queries/catalog.ts';
import { saveReferences } from '../../db/queries/references.ts';
import { readPeaks } from '../../formats/intervals/read-peaks.ts';
import { pack } from '../../formats/packed.ts';
import { type Origin, sourceFor } from './origin.ts';

export interface Imported {
  size: number;
  warnings: string[];
}

export async function importRlfs(scope: Scope, genome: StoredGenome, origin: Origin): Promise<Imported> {
  const { peaks, ...read } = await readPeaks(origin.path, genome, scope.settings.limits, 'interval');
  const warnings = await reviewFit(scope, genome, read, peaks.starts.length, 'interval');
  const merged = mergeIntervals(peaks);
  const data = pack(merged);
  const source = sourceFor(origin, `RLFS of ${genome.id}`, [data], genome.generated);
  await changeCatalog(scope.db, async (transaction) => {
    await saveDataSources(transaction, [source]);
    await saveReferences(transaction, [
      { genome: genome.id, kind: 'rlfs', size: merged.starts.length, sourceId: source.id, data },
    ]);
  });
  return { size: merged.starts.length, warnings };
}
