/**
 * The leaves of the complete-linkage tree of a symmetric similarity matrix, by the nearest-neighbour chain, which
 * takes n² steps where a library's plain algorithm takes n³. Of two branches, the tighter comes first.
 */
export function completeLinkageOrder(similarities: Float64Array, size: number): number[] {
  const between = Float64Array.from(similarities);
  const clusters: ({ leaves: number[]; similarity: number } | null)[] = Array.from({ length: size }, (_, leaf) => ({
    leaves: [leaf],
    similarity: Number.POSITIVE_INFINITY,
  }));
  const chain: number[] = [];
  for (let left = size; left > 1; ) {
    if (chain.length === 0) chain.push(clusters.findIndex((cluster) => cluster !== null));
    const top = chain[chain.length - 1];
    const previous = chain[chain.length - 2] ?? -1;
    // The previous link wins ties, or the chain could go round in a circle.
    let nearest = previous;
    for (let other = 0; other < size; other++) {
      if (
        other !== top &&
        clusters[other] &&
        (nearest < 0 || between[top * size + other] > between[top * size + nearest])
      )
        nearest = other;
    }
    if (nearest !== previous) {
      chain.push(nearest);
      continue;
    }
    chain.length -= 2;
    const [kept, gone] = top < nearest ? [top, nearest] : [nearest, top];
    const branches = [clusters[kept], clusters[gone]]
      .filter((cluster) => cluster !== null)
      .sort((a, b) => b.similarity - a.similarity || 0);
    clusters[kept] = { leaves: branches.flatMap(({ leaves }) => leaves), similarity: between[kept * size + gone] };
    clusters[gone] = null;
    for (let other = 0; other < size; other++) {
      between[kept * size + other] = Math.min(between[kept * size + other], between[gone * size + other]);
      between[other * size + kept] = between[kept * size + other];
    }
    left--;
  }
  return clusters[0]?.leaves ?? [];
}
