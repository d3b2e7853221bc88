import { setTimeout as sleep } from 'node:timers/promises';
import type postgres from 'postgres';
import { explainError } from '../explain-error.ts';

type Work = (transaction: postgres.TransactionSql) => Promise<unknown>;

/** A socket reports its error a moment before it closes. */
const CLOSING_MILLISECONDS = 200;

/**
 * When a transaction's connection is lost, postgres.js rejects the transaction but goes on sending its statements, and
 * its rollback: to no socket, which ends the process, or to the next session, outside any transaction. This stops both.
 */
export function guardTransactions(client: postgres.Sql): void {
  const begin = client.begin as (work: Work) => Promise<unknown>;
  const guardedBegin = (work: Work): Promise<unknown> => {
    let hasEnded = false;
    const guardedWork: Work = async (transaction) => {
      // Drizzle sends every statement through `unsafe`.
      const { unsafe } = transaction;
      transaction.unsafe = (...statement) => {
        if (hasEnded) throw Object.assign(new Error('The transaction has ended'), { code: 'CONNECTION_CLOSED' });
        return unsafe(...statement);
      };
      const [outcome] = await Promise.allSettled([work(transaction)]);
      if (outcome.status === 'rejected' && explainError(outcome.reason)?.code === 'DATABASE_UNAVAILABLE') {
        await sleep(CLOSING_MILLISECONDS);
      }
      // The caller has had its error. Never settling is what keeps the driver from sending a commit or a rollback.
      if (hasEnded) return new Promise(() => {});
      if (outcome.status === 'rejected') throw outcome.reason;
      return outcome.value;
    };
    return begin(guardedWork).finally(() => {
      hasEnded = true;
    });
  };
  Object.assign(client, { begin: guardedBegin });
}
