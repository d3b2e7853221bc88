import { readdirSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { transformSync } from 'esbuild';
import { root } from './fingerprint.js';

/** The schema's text as the server assembles it, read from the source so that it is there before the first build. */
export async function sourceSchemaText() {
  const folder = pathToFileURL(`${root}/src/schema/`);
  const { code } = transformSync(readFileSync(new URL('assemble.ts', folder), 'utf8'), { loader: 'ts' });
  const { assembleSchemaText } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  const files = readdirSync(folder).filter((name) => name.endsWith('.graphql'));
  return assembleSchemaText(files.sort().map((name) => readFileSync(new URL(name, folder), 'utf8')));
}
