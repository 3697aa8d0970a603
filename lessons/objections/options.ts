// What the option of a `next` question says of the step that really comes.
import type { Event, Step } from "../../compiler/core/step.ts";
import { selectorOf } from "../questions/events.ts";
import type { Guess } from "./objection.ts";

/** Whether the student expects one of these kinds of decision, about the very things that `event` is about. */
export function expectsInstead({ about, given }: Guess, event: Event, ...kinds: readonly string[]): boolean {
  return about === "next" && kinds.some((kind) => selectorOf(given)({ event: { ...event, kind } } as Step));
}
