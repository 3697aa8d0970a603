import { getSystemErrorMap } from "node:util";

/** The system's words for a call that failed, such as "no space left on device". Undefined for any other error. */
export function reasonOf(error: unknown): string | undefined {
  const { errno, code } = error as NodeJS.ErrnoException;
  // Node has no words for some, such as a quota that is used up.
  return errno === undefined ? undefined : (getSystemErrorMap().get(errno)?.[1] ?? code);
}
