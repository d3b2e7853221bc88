import { rlfsAnalysis } from './analyses/rlfs.ts';
import { whyUnavailable } from './analysis.ts';
import type { Dataset } from './dataset.ts';
import type { Scope } from './scope.ts';

export interface AnalysisStatus {
  name: string;
  available: boolean;
  reason: string | null;
}

const CHECKS: Record<string, (scope: Scope, dataset: Dataset) => Promise<string | null>> = {
  rlfs: (scope, dataset) => whyUnavailable(scope, rlfsAnalysis, dataset),
  quality: (scope, dataset) => whyUnavailable(scope, rlfsAnalysis, dataset),
};

export function analysisStatuses(scope: Scope, dataset: Dataset): Promise<AnalysisStatus[]> {
  return Promise.all(
    Object.entries(CHECKS).map(async ([name, check]) => {
      const reason = await check(scope, dataset);
      return { name, available: reason === null, reason };
    }),
  );
}
