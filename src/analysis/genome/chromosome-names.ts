const MITOCHONDRION = new Set(['mt', 'mito', 'mtdna', 'mitochondrion_genome']);

function chromosomeKey(name: string): string {
  const key = name.toLowerCase().replace(/^chr/, '');
  // UCSC's chr1_KI270706v1_random is GenBank's KI270706.1.
  const contig = /^[^_]+_([a-z]{2}\d{6})v(\d+)(_random|_alt|_fix)?$/.exec(key);
  if (contig) return `${contig[1]}.${contig[2]}`;
  return MITOCHONDRION.has(key) ? 'm' : key;
}

export type ChromosomeMatcher = (name: string) => string | undefined;

/** Finds which of `names` another spelling means: 1, chr1 and Chr1 are one chromosome, as are MT and chrM. */
export function chromosomeMatcher(names: Iterable<string>, aliases: Record<string, string> = {}): ChromosomeMatcher {
  const own = new Set(names);
  const byKey = new Map<string, string>();
  for (const [alias, name] of Object.entries(aliases)) if (own.has(name)) byKey.set(chromosomeKey(alias), name);
  for (const name of own) byKey.set(chromosomeKey(name), name);
  return (name) => (own.has(name) ? name : byKey.get(chromosomeKey(name)));
}
