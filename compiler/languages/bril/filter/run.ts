// What the compiler asks of its host in order to run a filter.

export type FilterEnd =
  | { readonly kind: "exit"; readonly status: number }
  | { readonly kind: "signal"; readonly signal: string }
  | { readonly kind: "time"; readonly seconds: number }
  | { readonly kind: "output"; readonly bytes: number };

export interface FilterRun {
  readonly stdout: string;
  /** Its last part, if it is long. */
  readonly stderr: string;
  readonly end: FilterEnd;
}

/** Gives `input` to a shell command. */
export type FilterRunner = (command: string, input: string, signal?: AbortSignal) => Promise<FilterRun>;
