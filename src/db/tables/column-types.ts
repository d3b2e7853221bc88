import { customType, timestamp } from 'drizzle-orm/pg-core';

export const bytes = customType<{ data: Uint8Array }>({ dataType: () => 'bytea' });

export const createdAt = () => timestamp({ withTimezone: true }).notNull().defaultNow();
