import { codeOf, type ErrorCode, UserError } from '../errors.ts';

export const HTTP_STATUS: Record<ErrorCode, number> = {
  BAD_USER_INPUT: 400,
  BAD_FILE: 400,
  BAD_SETTING: 500,
  NOT_FOUND: 404,
  UNKNOWN_GENOME: 400,
  UNAVAILABLE: 404,
  LIMIT_EXCEEDED: 413,
  DOWNLOAD_FAILED: 502,
  URL_NOT_ALLOWED: 400,
  TIMEOUT: 504,
  CANCELLED: 499,
};

/** The error as one that a user may see, or null if it is internal. */
export function explainError(error: unknown): UserError | null {
  if (error instanceof UserError) return error;
  const code = codeOf(error);
  if (code === '22021' || code === '22P05')
    return new UserError('BAD_USER_INPUT', 'Text cannot contain the NUL character (\\u0000).');
  return null;
}

export const INTERNAL_ERROR = {
  code: 'INTERNAL_SERVER_ERROR',
  message: 'Internal error. The server’s log has the details.',
};
