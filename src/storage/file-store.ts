/** A file on local disk, hashed but not yet in the store. */
export interface Draft {
  path: string;
  hash: string;
  size: number;
}

/** Files addressed by the SHA-256 of their content. */
export interface FileStore {
  /** Where drafts are written. */
  readonly draftsFolder: string;
  /** Takes the draft over; once this resolves the content survives a crash. */
  put(draft: Draft): Promise<void>;
  /** A local path to read the content from. */
  pathOf(hash: string): Promise<string>;
  remove(hash: string): Promise<void>;
}
