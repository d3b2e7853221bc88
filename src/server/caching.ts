import { hash } from 'node:crypto';
import type { ApolloServerPlugin } from '@apollo/server';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Context } from '../resolvers/context.ts';

/** Only an answer over GET that holds nothing but the public catalog may be cached. */
export const cacheHeaders: ApolloServerPlugin<Context> = {
  async requestDidStart() {
    return {
      async willSendResponse({ request, response, contextValue, errors }) {
        const isPublic = request.http?.method === 'GET' && !errors?.length && !contextValue.answer.isPrivate;
        response.http.headers.set(
          'cache-control',
          isPublic ? `public, max-age=${contextValue.settings.cacheSeconds}` : 'no-store',
        );
      },
    };
  },
};

export async function answerUnchanged(request: FastifyRequest, reply: FastifyReply, body: unknown): Promise<unknown> {
  if (typeof body !== 'string' || !`${reply.getHeader('cache-control')}`.startsWith('public')) return body;
  const tag = `"${hash('sha1', body, 'base64url')}"`;
  reply.headers({ etag: tag, vary: [reply.getHeader('vary'), 'Accept'].filter(Boolean).join(', ') });
  if (!request.headers['if-none-match']?.includes(tag)) return body;
  reply.code(304);
  return null;
}
