import type { FastifyInstance } from 'fastify';
import { receiveFile } from '../datasets/contents.ts';
import type { Services } from '../datasets/services.ts';
import { UserError } from '../errors.ts';
import { enforceLimit } from '../limits.ts';

export async function addFilesRoute(app: FastifyInstance, services: Services): Promise<void> {
  // In a scope of its own, so that only here the body is left unparsed, to be streamed to disk.
  await app.register(async (scope) => {
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser('*', (_, __, done) => done(null));
    scope.post('/files', async (request) => {
      if (request.headers['content-type']?.includes('boundary=')) {
        throw new UserError(
          'BAD_USER_INPUT',
          'Send the file itself as the body, not a form: curl --data-binary @FILE, not curl -F.',
        );
      }
      enforceLimit(
        services.settings.limits,
        'maxFileBytes',
        'The file’s size in bytes',
        Number(request.headers['content-length'] ?? 0),
      );
      // The connection must outlive a refusal in mid-stream, or the client would never hear it.
      const { id, hash, size } = await receiveFile(services, request.raw.iterator({ destroyOnReturn: false }));
      return { id, size, sha256: hash };
    });
  });
}
