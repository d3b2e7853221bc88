import { datasetResolvers } from './dataset.ts';
import type { Resolvers } from './generated.ts';
import { metaResolvers } from './meta.ts';
import { qualityResolvers } from './quality.ts';
import { sampleResolvers } from './samples.ts';
import { uploadResolvers } from './uploads.ts';

export const resolvers: Resolvers[] = [
  metaResolvers,
  datasetResolvers,
  sampleResolvers,
  uploadResolvers,
  qualityResolvers,
];
