import pLimit from 'p-limit';
import { changeCatalog } from '../db/queries/catalog.ts';
import type { OnProgress } from '../progress.ts';
import { rlfsAnalysis } from './analyses/rlfs.ts';
import { answer } from './analysis.ts';
import { openScope } from './scope.ts';
import type { Services } from './services.ts';

/** Samples with files become peers only once their results under the current references are stored. */
export async function precomputeSamples(
  services: Services,
  genome: string,
  onProgress: OnProgress,
  signal?: AbortSignal,
): Promise<void> {
  const scope = await openScope(services, signal);
  const samples = (await scope.catalog.samples()).filter(
    (sample) => sample.genome === genome && (sample.peaksHash || sample.coverageHash),
  );
  if (samples.length === 0) return;
  let done = 0;
  await pLimit(services.settings.threads).map(samples, async (sample) => {
    await answer(scope, rlfsAnalysis, sample);
    onProgress(`Analysing the ${genome} samples`, ++done, samples.length);
  });
  // Nothing else changes, but every process must gather its peers again.
  await changeCatalog(services.db, async () => {});
}
