/** For what the compiler's own logic guarantees. A failure is a fault of the compiler, never of the user. */
export function invariant(holds: unknown, message: string | (() => string)): asserts holds {
  if (!holds) throw new Error(typeof message === "string" ? message : message());
}

export function present<T>(value: T | null | undefined, what: string): T {
  if (value === null || value === undefined) throw new Error(`missing ${what}`);
  return value;
}
