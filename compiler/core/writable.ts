/** The types of code are read-only, so that the type checker sends every change through an editor. */
type Writable<T> = { -readonly [K in keyof T]: T[K] extends readonly (infer Item)[] ? Item[] : T[K] };

/** For editors, and for code that builds a function from nothing. */
export function writable<T>(part: T): Writable<T> {
  return part as Writable<T>;
}
