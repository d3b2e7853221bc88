import { createUpload, deleteUpload } from '../datasets/uploads.ts';
import type { Resolvers } from './generated.ts';

export const uploadResolvers: Resolvers = {
  Query: { upload: (_, { id }, { loaders }) => loaders.upload(id) },
  Mutation: {
    createUpload: (_, { input }, context) => createUpload(context, input),
    deleteUpload: (_, { id }, context) => deleteUpload(context, id),
  },
  Upload: { createdAt: ({ createdAt }) => createdAt.toISOString() },
};
