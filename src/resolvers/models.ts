// What resolvers pass around for each GraphQL type. The build maps every name exported here to the type so named.
import type { RlfsTest as RlfsValue } from '../analysis/quality/rlfs-test.ts';
import type { Quality as QualityValue } from '../datasets/analyses/quality.ts';
import type { Answer, Provenance as ProvenanceValue } from '../datasets/analysis.ts';
import type { Dataset as AnyDataset } from '../datasets/dataset.ts';
import type { Page } from '../db/keyset.ts';
import type { SampleConditions } from '../db/queries/sample-filter.ts';
import type { DataSourceRow } from '../db/tables/catalog.ts';
import type { SampleRow } from '../db/tables/samples.ts';
import type { UploadRow } from '../db/tables/uploads.ts';

/** The page is fetched only if it is selected, and then once. */
interface Connection<Row, Conditions> {
  conditions: Conditions;
  page(): Promise<Page<Row>>;
}

export type Meta = Record<string, never>;
export type DataSource = DataSourceRow;
export type Dataset = AnyDataset;
export type Sample = SampleRow;
export type Upload = UploadRow;
export type SampleConnection = Connection<SampleRow, SampleConditions>;
export type Provenance = ProvenanceValue;
export type RlfsTest = Answer<RlfsValue>;
export type Quality = QualityValue;
