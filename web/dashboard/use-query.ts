import { useEffect, useState } from 'react';
import { type ApiError, query, type Variables } from './api.ts';

export interface QueryState<T> {
  text: string;
  variables: Variables;
  /** The last answer stays while the next one loads, so that the page does not jump or lose focus. */
  data?: T;
  error?: ApiError;
  loading: boolean;
  retry(): void;
}

export function useQuery<T>(text: string, variables: Variables = {}): QueryState<T> {
  const [attempt, setAttempt] = useState(0);
  const request = JSON.stringify([text, variables, attempt]);
  const [outcome, setOutcome] = useState<{ request?: string; data?: T; error?: ApiError }>({});
  useEffect(() => {
    const [asked, given] = JSON.parse(request);
    const stop = new AbortController();
    query<T>(asked, given, stop.signal).then(
      (data) => stop.signal.aborted || setOutcome({ request, data }),
      (error: ApiError) => stop.signal.aborted || setOutcome({ request, error }),
    );
    return () => stop.abort();
  }, [request]);
  const loading = outcome.request !== request;
  return {
    text,
    variables,
    data: outcome.data,
    error: loading ? undefined : outcome.error,
    loading,
    retry: () => setAttempt((count) => count + 1),
  };
}

/** For a button that starts something which can fail. */
export function useAction(): { busy: boolean; error?: ApiError; run(action: () => Promise<void>): void } {
  const [state, setState] = useState<{ busy: boolean; error?: ApiError }>({ busy: false });
  return {
    ...state,
    run(action) {
      setState({ busy: true });
      action().then(
        () => setState({ busy: false }),
        (error: ApiError) => setState({ busy: false, error }),
      );
    },
  };
}
