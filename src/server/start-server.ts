import type { AddressInfo } from 'node:net';
import cors from '@fastify/cors';
import { type FastifyError, type FastifyInstance, fastify } from 'fastify';
import type { Services } from '../datasets/services.ts';
import { codeOf, messageOf, UserError } from '../errors.ts';
import { limitError } from '../limits.ts';
import { executableSchema } from '../resolvers/all.ts';
import { explainError, HTTP_STATUS, INTERNAL_ERROR } from './explain-error.ts';
import { addExportsRoute } from './exports-route.ts';
import { addFilesRoute } from './files-route.ts';
import { addGraphqlRoute } from './graphql-route.ts';
import { linkExecutor } from './link-executor.ts';
import { addPages } from './pages.ts';
import { addPictureRoutes } from './picture-routes.ts';

export interface RunningServer {
  url: string;
  /** Lets requests under way finish, for a while. */
  close(): Promise<void>;
}

/** Room for a query over GET, or a link that names a thousand uploads. */
const MAX_HEADER_BYTES = 64 * 1024;
const DRAIN_MILLISECONDS = 10_000;

/** Every route refuses in GraphQL's shape, so that a client needs one way to read errors. */
const errorBody = ({ code, message }: { code: string; message: string }): object => ({
  errors: [{ message, extensions: { code } }],
});

function addErrorHandlers(app: FastifyInstance, { settings, log }: Services): void {
  app.setErrorHandler((error: FastifyError, request, reply) => {
    const size = Number(request.headers['content-length'] ?? settings.limits.maxBodyBytes + 1);
    const known =
      error.code === 'FST_ERR_CTP_BODY_TOO_LARGE'
        ? limitError(
            settings.limits,
            'maxBodyBytes',
            'Send large files to POST /files: this request’s size in bytes',
            size,
          )
        : explainError(error);
    // Otherwise the server would have to read a refused body to its end.
    if (!request.raw.complete) reply.header('connection', 'close');
    reply.type('application/json').header('cache-control', 'no-store');
    if (known) return reply.code(HTTP_STATUS[known.code]).send(errorBody(known));
    if (error.statusCode && error.statusCode < 500)
      return reply.code(error.statusCode).send(errorBody({ code: 'BAD_REQUEST', message: error.message }));
    if (!request.raw.socket.destroyed) log.error({ err: error }, 'A request failed');
    return reply.code(500).send(errorBody(INTERNAL_ERROR));
  });
  app.setNotFoundHandler((_, reply) =>
    reply
      .code(404)
      .send(errorBody({ code: 'NOT_FOUND', message: 'There is nothing at this address. The API is at /graphql.' })),
  );
}

export async function startServer(services: Services): Promise<RunningServer> {
  const { host, port, limits, corsOrigins } = services.settings;
  const app = fastify({
    bodyLimit: limits.maxBodyBytes,
    forceCloseConnections: 'idle',
    http: { maxHeaderSize: MAX_HEADER_BYTES },
  });
  app.addHook('onRequest', async (_, reply) => {
    reply.headers({ 'x-content-type-options': 'nosniff', 'referrer-policy': 'no-referrer' });
  });
  addErrorHandlers(app, services);
  if (corsOrigins.length > 0)
    await app.register(cors, {
      origin: corsOrigins.includes('*') ? '*' : corsOrigins,
      exposedHeaders: ['etag', 'retry-after', 'x-request-id'],
    });
  app.get('/healthz', async (_, reply) => {
    const healthy = await services.currentCatalog().then(
      () => true,
      () => false,
    );
    return reply.code(healthy ? 200 : 503).send({ status: healthy ? 'ok' : 'database unavailable' });
  });
  await addPages(app, services.settings);
  await addFilesRoute(app, services);
  const schema = executableSchema();
  await addGraphqlRoute(app, services, schema);
  for (const add of [addExportsRoute, addPictureRoutes]) add(app, linkExecutor(services, schema));
  try {
    await app.listen({ host, port });
  } catch (error) {
    await app.close();
    const reason = codeOf(error) === 'EADDRINUSE' ? 'the port is in use' : messageOf(error);
    throw new UserError(
      'BAD_SETTING',
      `Cannot listen on ${host}:${port}: ${reason}. Choose another with --port or --host.`,
    );
  }
  const shownHost = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host.includes(':') ? `[${host}]` : host;
  return {
    url: `http://${shownHost}:${(app.server.address() as AddressInfo).port}`,
    async close() {
      const cutOff = setTimeout(() => app.server.closeAllConnections(), DRAIN_MILLISECONDS);
      // A kept-alive connection goes idle only when its last answer is out.
      const sweep = setInterval(() => app.server.closeIdleConnections(), 50);
      await app.close();
      clearTimeout(cutOff);
      clearInterval(sweep);
    },
  };
}
