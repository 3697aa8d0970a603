// All that the session and the commands need of the place where they run. `hosts/` has an implementation for each place.
import type { FilterRun } from "../compiler/languages/bril/filter/run.ts";
import type { Analysis } from "../compiler/pipeline/analyses.ts";
import type { Pass } from "../compiler/pipeline/unit.ts";
import type { Folders } from "../lessons/course.ts";
import type { StateStore } from "../lessons/progress.ts";
import type { NativeRequest, NativeResult } from "../runtime/native.ts";
import type { RunHost } from "../runtime/request.ts";

export interface Files extends Folders {
  /** The user's home folder, and the one that holds the examples and lessons that come with xi-repl. */
  readonly home: string;
  readonly packageRoot: string;
  /** Throws `FileError`, also for a file of more than `limit` bytes. */
  read(path: string, limit: number): Uint8Array;
  /** A reader sees the old file or the new one, never a part. Throws `WriteError`. */
  write(path: string, text: string, signal?: AbortSignal): Promise<void>;
  /** Calls `onSave` whenever the file is saved, until the returned function is called. */
  watch(path: string, onSave: () => void): () => void;
}

export type Plugin = (Pass | Analysis) & {
  /** Absolute, so that it is known again under another spelling. */
  readonly file: string;
};

/** What plug-ins have added. */
export interface Extensions {
  readonly passes: readonly Pass[];
  readonly analyses: readonly Analysis[];
}

export interface Host extends RunHost {
  readonly files: Files;
  readonly store: StateStore;
  /** The user asked to see where our own faults happen. */
  readonly showsStacks: boolean;
  /** Throws a `UserError` unless that many more bytes fit in the heap. It is cheap enough to call often. */
  requireRoom(bytes: number): void;
  sha256(text: string, encoding: "hex" | "base64"): string;
  /** Throws `MissingToolError` where there is no toolchain for the platform. */
  runNative(request: NativeRequest, signal?: AbortSignal): Promise<NativeResult>;
  /** Gives `input` to a shell command, and stops that after so many seconds. */
  runFilter(command: string, input: string, seconds: number, signal?: AbortSignal): Promise<FilterRun>;
  /** Throws a `UsageError` that says why, if the file is no plug-in. */
  loadPlugin(path: string, others: Extensions): Promise<Plugin>;
}
