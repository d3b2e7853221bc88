import type { FastifyReply } from 'fastify';
import { type GraphQLSchema, graphql } from 'graphql';
import { openScope, type Scope } from '../datasets/scope.ts';
import type { Services } from '../datasets/services.ts';
import { UserError } from '../errors.ts';
import { createContext } from '../resolvers/context.ts';
import type { Execute } from '../resolvers/links/export-table.ts';
import { clientGone } from './client-gone.ts';

export type ExecutorFor = (reply: FastifyReply) => Promise<{ execute: Execute; scope: Scope }>;

/** Runs the fixed queries behind links. GraphQL checks their variables, which come from the URL. */
export function linkExecutor(services: Services, schema: GraphQLSchema): ExecutorFor {
  const settings = { ...services.settings, limits: { ...services.settings.limits, maxPageSize: 2 ** 31 } };
  return async (reply) => {
    const scope = await openScope({ ...services, settings }, clientGone(reply));
    const execute: Execute = async (source, variableValues) => {
      const { data, errors } = await graphql({ schema, source, variableValues, contextValue: createContext(scope) });
      if (!errors) return data;
      const [{ path, originalError, message }] = errors;
      throw path ? (originalError ?? errors[0]) : new UserError('BAD_USER_INPUT', `This link is damaged. ${message}`);
    };
    return { execute, scope };
  };
}
