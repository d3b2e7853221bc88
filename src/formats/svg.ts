import type { TopLevelSpec } from 'vega-lite';

/** Vega takes up to two seconds to load, so it loads with the first chart. */
export async function renderSvg(spec: TopLevelSpec): Promise<string> {
  const [vega, { compile }] = await Promise.all([import('vega'), import('vega-lite')]);
  // Specs carry their data and pictures inline; nothing may be fetched for them.
  const loader = Object.assign(vega.loader(), { load: () => Promise.reject(new Error('Charts load nothing')) });
  const view = new vega.View(vega.parse(compile(spec).spec), { renderer: 'none', loader, logLevel: vega.None });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}
