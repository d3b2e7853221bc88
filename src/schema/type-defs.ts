import { readdirSync, readFileSync } from 'node:fs';
import { assembleSchemaText } from './assemble.ts';

export function schemaText(): string {
  const folder = new URL('.', import.meta.url);
  const files = readdirSync(folder).filter((name) => name.endsWith('.graphql'));
  return assembleSchemaText(files.sort().map((name) => readFileSync(new URL(name, folder), 'utf8')));
}
