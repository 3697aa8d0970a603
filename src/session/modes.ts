// Two ways in which something other than the compilation takes part in a session.
import type { Explanation, Subjects } from "../../compiler/core/explanation.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import type { PaneSource, Scene } from "../../tui/model.ts";
import type { Line } from "../../tui/views/view.ts";
import type { Reply } from "./reply.ts";
import type { Work } from "./work.ts";

/** Something else to step through with the same verbs, such as an analysis or the running program. */
export interface StepMode {
  /** Stands where the step count does: "liveness 3/12". */
  readonly progress: string;
  /** The code that it is about, which the usual panes then show, and the stage that made it. */
  readonly unit: Unit;
  readonly after: string;
  /** The function that the usual panes show, if not the one in focus. */
  readonly fn?: string;
  /** The step that `:algorithm` and `:state` show. */
  readonly explanation: Explanation | null;
  readonly subjects: Subjects;
  readonly narration: readonly Line[];
  /** Most important first: a pane of its own, or the name of a usual one. */
  readonly panes: readonly (PaneSource | string)[];
  /** Null leaves the command to the debugger. If it is then a movement, the mode ends. */
  handle(command: string, argument: string, work: Work): Promise<Reply | null> | Reply | null;
}

/** Something that stays beside the panes whatever the user does, as a lesson does. */
export interface ActiveLesson {
  readonly pane: PaneSource;
  /** The panes that it wants beside it, instead of those that follow the pass. */
  readonly panes: readonly PaneSource[] | null;
  /** When this changes, a pane that the user asked for gives way to those. */
  readonly layoutKey: string;
  /** What to type next, for the empty prompt. */
  readonly placeholder: string;
  /** A question waits for its answer. */
  readonly isAsking: boolean;
  /** The value of `bug` that it has set, which is the student's to find. */
  readonly plantedBug: string | undefined;
  /** Takes out what would give the answer away. */
  conceal(scene: Scene): Scene;
  /** Is offered each line that is not a command, an empty one too. Null leaves it to the debugger. */
  handleLine(text: string, work: Work): Promise<Reply | null>;
}
