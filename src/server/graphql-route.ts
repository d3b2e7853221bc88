import { ApolloServer } from '@apollo/server';
import { unwrapResolverError } from '@apollo/server/errors';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { fastifyApolloHandler } from '@as-integrations/fastify';
import type { FastifyInstance } from 'fastify';
import { GraphQLError, type GraphQLFormattedError, type GraphQLSchema } from 'graphql';
import { openScope } from '../datasets/scope.ts';
import type { Services } from '../datasets/services.ts';
import { type Context, createContext } from '../resolvers/context.ts';
import { answerUnchanged, cacheHeaders } from './caching.ts';
import { clientGone } from './client-gone.ts';
import { explainError, INTERNAL_ERROR } from './explain-error.ts';
import { sendPage } from './pages.ts';

function formatError({ log }: Services, formatted: GraphQLFormattedError, error: unknown): GraphQLFormattedError {
  const cause = unwrapResolverError(error);
  const known = explainError(cause);
  if (known) return { ...formatted, message: known.message, extensions: { code: known.code } };
  // Apollo's own refusals: syntax, validation, variables.
  if (cause instanceof GraphQLError && formatted.extensions?.code !== INTERNAL_ERROR.code) return formatted;
  log.error({ err: cause, path: formatted.path }, 'A resolver failed');
  return { ...formatted, message: INTERNAL_ERROR.message, extensions: { code: INTERNAL_ERROR.code } };
}

export async function addGraphqlRoute(app: FastifyInstance, services: Services, schema: GraphQLSchema): Promise<void> {
  const apollo = new ApolloServer<Context>({
    schema,
    // It would refuse a plain GET. Mutations need POST with JSON, which no other site's page can send unasked.
    csrfPrevention: false,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    formatError: (formatted, error) => formatError(services, formatted, error),
    plugins: [
      cacheHeaders,
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
    ],
  });
  await apollo.start();
  app.addHook('onClose', () => apollo.stop());

  const handler = fastifyApolloHandler(apollo, {
    context: async (_, reply) => createContext(await openScope(services, clientGone(reply))),
  });
  app.post('/graphql', handler);
  app.get<{ Querystring: Record<string, unknown> }>(
    '/graphql',
    { onSend: answerUnchanged },
    function answerGet(request, reply) {
      const wantsPage =
        request.headers.accept?.includes('text/html') && !request.query.query && !request.query.extensions;
      return wantsPage ? sendPage(reply, 'graphiql.html') : handler.call(this, request, reply);
    },
  );
}
