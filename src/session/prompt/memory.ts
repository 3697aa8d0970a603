import type { Type } from "../../../compiler/ir/source-type.ts";
import type { HostValue } from "../../../runtime/host-value.ts";

interface Kept {
  readonly name: string;
  readonly type: Type;
  readonly value: HostValue;
  /** A global's text. Once that is edited, the value is forgotten. Null for a variable of the prompt. */
  readonly declaration: string | null;
}

/** What one line at the prompt leaves for the next. */
export interface PromptMemory {
  readonly kept: readonly Kept[];
  /** After an `if` that an `else` may still follow: whether that would run. */
  readonly noArmRan: boolean | null;
}

export const EMPTY_MEMORY: PromptMemory = { kept: [], noArmRan: null };
