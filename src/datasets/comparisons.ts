import type { RlfsTest } from '../analysis/quality/rlfs-test.ts';
import { rlfsAnalysis } from './analyses/rlfs.ts';
import type { Answer } from './analysis.ts';
import { type PeerGroup, type Peers, peerGroup, standing } from './peers.ts';
import type { Scope } from './scope.ts';

export function rlfsPeerGroup(scope: Scope, own: Answer<RlfsTest>): Promise<PeerGroup<RlfsTest>> {
  return peerGroup(scope, rlfsAnalysis, own.dataset, { sameMode: true, label: 'POS', prediction: 'POS' });
}

export async function rlfsPeers(scope: Scope, own: Answer<RlfsTest>): Promise<Peers | null> {
  return standing(
    own,
    await rlfsPeerGroup(scope, own),
    ({ z }) => z,
    'Published Z scores come from RLBase’s pipeline, with 500 permutations on its genome-wide RLFS. Z grows with the number of peaks tested, so a subset of peaks or chromosomes scores lower.',
  );
}
