// What a native run is asked to do, and how it can end. `toolchain/` carries it out, on a host that has one.
import type { Platform } from "../compiler/machine/target/target.ts";

export type Abi = "2011" | "2019" | "2023" | "win64";

/** Text that the compiler generated, or a user's .o, .c or .s file. */
export type LinkInput = { readonly text: string; readonly extension: ".s" | ".c" | ".ll" } | { readonly path: string };

export interface BuildRequest {
  readonly platform: Platform;
  readonly abi: Abi;
  readonly inputs: readonly LinkInput[];
  /** An input may hold absolute addresses, as another compiler's code often does. */
  readonly positionDependent?: boolean;
}

interface NativeLimits {
  readonly milliseconds?: number;
  /** Applies to captured output only. */
  readonly outputBytes?: number;
  /** Caps the heap: past it the program traps with "out of memory". */
  readonly memoryBytes?: number;
}

export interface RunOptions {
  readonly programName: string;
  /** With "inherit" the program uses this process's streams and prints its own trap. Otherwise it is captured. */
  readonly io: "inherit" | { readonly stdin: Uint8Array };
  readonly limits?: NativeLimits;
  /** Added to the environment. */
  readonly variables?: Readonly<Record<string, string>>;
}

export interface NativeRequest extends BuildRequest, RunOptions {
  /** What follows args[0]. */
  readonly args: readonly string[];
}

export type NativeEnd =
  | { readonly kind: "exit" }
  | { readonly kind: "trap"; readonly words: string }
  | { readonly kind: "limit"; readonly limit: "time" | "output" }
  | { readonly kind: "crash"; readonly detail: string }
  | { readonly kind: "interrupted" };

export interface NativeResult {
  readonly stdout: Uint8Array;
  readonly end: NativeEnd;
}
