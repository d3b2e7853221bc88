import { readFileSync, writeFileSync } from 'node:fs';
import { codegen } from '@graphql-codegen/core';
import * as typescript from '@graphql-codegen/typescript';
import * as resolvers from '@graphql-codegen/typescript-resolvers';
import { parse } from 'graphql';
import { sourceSchemaText } from './source-schema.js';

/** Each type exported from models.ts stands for the GraphQL type of the same name as resolvers pass it around. */
function mappers() {
  const names = readFileSync('src/resolvers/models.ts', 'utf8').matchAll(/^export (?:type|interface) (\w+)/gm);
  return Object.fromEntries([...names].map(([, name]) => [name, `./models.ts#${name} as ${name}Model`]));
}

export async function generateResolverTypes() {
  const filename = 'src/resolvers/generated.ts';
  const code = await codegen({
    filename,
    schema: parse(await sourceSchemaText()),
    documents: [],
    plugins: [{ typescript: {} }, { resolvers: {} }],
    pluginMap: { typescript, resolvers },
    config: {
      contextType: './context.ts#Context',
      enumsAsTypes: true,
      addInterfaceFieldResolverTypes: true,
      useTypeImports: true,
      defaultScalarType: 'unknown',
      mappers: mappers(),
    },
  });
  writeFileSync(filename, code);
}
