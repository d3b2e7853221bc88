import { hash } from 'node:crypto';
import type { TopLevelSpec } from 'vega-lite';

/** Vega numbers its gradients and clips afresh in each picture, and they would clash in one page. */
function withOwnIds(svg: string): string {
  const prefix = hash('sha1', svg).slice(0, 8);
  return svg.replace(/<[^>]*(?: id="|="url\(#)[^>]*>/g, (tag) => tag.replace(/ id="|="url\(#/g, `$&v${prefix}-`));
}

/** Vega takes up to two seconds to load, so it loads with the first chart. */
export async function renderSvg(spec: TopLevelSpec): Promise<string> {
  const [vega, { compile }] = await Promise.all([import('vega'), import('vega-lite')]);
  // Specs carry their data and pictures inline; nothing may be fetched for them.
  const loader = Object.assign(vega.loader(), { load: () => Promise.reject(new Error('Charts load nothing')) });
  const compiled = compile(spec, { logger: vega.logger(vega.Error) });
  const view = new vega.View(vega.parse(compiled.spec), { renderer: 'none', loader, logLevel: vega.None });
  try {
    return withOwnIds(await view.toSVG());
  } finally {
    view.finalize();
  }
}
