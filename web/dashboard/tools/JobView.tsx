import { type FormEvent, type ReactElement, useEffect } from 'react';
import { query } from '../api.ts';
import { type MyUpload, rememberUpload } from '../my-uploads.ts';
import { CHART, type Chart, Charts } from '../parts/Charts.tsx';
import { Empty, ErrorNotice, Message, Notices, Panel } from '../parts/Panel.tsx';
import { Downloads, shown, Table } from '../parts/Table.tsx';
import { datasetPath, navigate, setParameters } from '../router.tsx';
import { useAction, useQuery } from '../use-query.ts';

const POLL_MILLISECONDS = 500;
const SHOWN_COLUMNS = 14;
const JOB = `query Job($id: ID!) {
  job(id: $id) {
    kind state position
    progress { step done total }
    error { message }
    result {
      ... on ToolResult {
        warnings generated
        charts { ${CHART} }
        tables { name columns exportUrl rows(first: 10) { totalCount nodes } }
      }
      ... on AggregationResult { reportUrl }
    }
  }
}`;

interface Result {
  warnings: string[];
  generated: boolean;
  charts: Chart[];
  tables: {
    name: string;
    columns: string[];
    exportUrl: string;
    rows: { totalCount: number; nodes: (string | number | null)[][] };
  }[];
  reportUrl?: string;
}

interface Job {
  kind: string;
  state: string;
  position: number | null;
  progress: { step: string; done: number | null; total: number | null } | null;
  error: { message: string } | null;
  result: Result | null;
}

function ResultView({ warnings, generated, charts, tables, reportUrl }: Result): ReactElement {
  const [{ name, columns, rows }] = tables;
  return (
    <>
      <Notices
        texts={[...(generated ? ['This result rests on generated data, not on measurements.'] : []), ...warnings]}
      />
      {reportUrl && (
        <p>
          <a className="button primary" href={reportUrl} target="_blank" rel="noreferrer">
            Open the report
          </a>
        </p>
      )}
      <Charts charts={charts} wide={charts.length === 1} />
      {rows.totalCount === 0 ? (
        <Empty>Nothing was found.</Empty>
      ) : (
        <Table
          label={name}
          rows={rows.nodes}
          columns={columns
            .slice(0, SHOWN_COLUMNS)
            .map((title, index) => ({ title, cell: (row: (string | null)[]) => row[index] }))}
        />
      )}
      {rows.totalCount > rows.nodes.length && (
        <p className="muted">
          The first {rows.nodes.length} of {shown(rows.totalCount)} rows.
        </p>
      )}
      <Downloads links={Object.fromEntries(tables.map((table) => [table.name, table.exportUrl]))} />
    </>
  );
}

function CheckPeaks({ id, generated }: { id: string; generated: boolean }): ReactElement {
  const action = useAction();
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const input = {
      genome: new FormData(event.currentTarget).get('genome'),
      name: 'Peaks from replicates',
      peaks: { jobId: id },
    };
    action.run(async () => {
      const { createUpload } = await query<{ createUpload: MyUpload }>(
        'mutation ($input: UploadInput!) { createUpload(input: $input) { id name genome } }',
        { input },
      );
      rememberUpload(createUpload);
      navigate(datasetPath(createUpload.id));
    });
  };
  return (
    <form className="fields" onSubmit={submit}>
      <label>
        Genome
        <input name="genome" required defaultValue={generated ? 'demo1' : 'hg38'} />
      </label>
      <button type="submit" disabled={action.busy}>
        Get a verdict on these peaks
      </button>
      <ErrorNotice error={action.error} />
    </form>
  );
}

export function JobView({ id }: { id: string }): ReactElement {
  const state = useQuery<{ job: Job | null }>(JOB, { id });
  const action = useAction();
  const isUnfinished = ['QUEUED', 'RUNNING'].includes(state.data?.job?.state ?? '');
  const { loading, retry } = state;
  useEffect(() => {
    const timer = isUnfinished && !loading ? setTimeout(retry, POLL_MILLISECONDS) : undefined;
    return () => clearTimeout(timer);
  }, [isUnfinished, loading, retry]);
  const remove = (): void =>
    action.run(async () => {
      await query('mutation ($id: ID!) { deleteJob(id: $id) }', { id });
      setParameters({ job: null }, true);
    });
  return (
    <Panel title="Result" state={state}>
      {({ job }) =>
        job ? (
          <>
            {isUnfinished && (
              <p role="status">
                <progress
                  aria-label="Progress"
                  value={job.progress?.total ? (job.progress.done ?? 0) / job.progress.total : undefined}
                />{' '}
                {job.position ? `Number ${job.position} in the queue` : (job.progress?.step ?? 'Starting')}…
              </p>
            )}
            {job.state === 'CANCELLED' && <Empty>This job was cancelled.</Empty>}
            {job.error && (
              <p className="notice error" role="alert">
                <Message text={job.error.message} />
              </p>
            )}
            {job.result?.tables && <ResultView {...job.result} />}
            {job.result && job.kind === 'PEAK_CALLING' && <CheckPeaks id={id} generated={job.result.generated} />}
            <button type="button" className="danger" disabled={action.busy} onClick={remove}>
              {isUnfinished ? 'Cancel' : 'Delete this result'}
            </button>
            <ErrorNotice error={action.error} />
          </>
        ) : (
          <Empty>There is no such job. It may have been deleted, or have expired.</Empty>
        )
      }
    </Panel>
  );
}
