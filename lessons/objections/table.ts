// The algorithms and commands that have objections of their own.
import type { Step } from "../../compiler/core/step.ts";
import { LINEAR_SCAN_OBJECTIONS } from "./linear-scan.ts";
import type { CommandObjection, Guess, Objections } from "./objection.ts";

const FRONT_END: readonly Objections[] = [];

const SSA_FORM: readonly Objections[] = [];

const OPTIMIZATIONS: readonly Objections[] = [];

const BACK_END: readonly Objections[] = [LINEAR_SCAN_OBJECTIONS];

const BY_COMMAND: Readonly<Record<string, CommandObjection>> = {};

const ALL = [...FRONT_END, ...SSA_FORM, ...OPTIMIZATIONS, ...BACK_END];

export async function objectionOfStep({ guide, event, state }: Step, guess: Guess): Promise<string | null> {
  const objections = ALL.find(({ guides, byKind }) => guides.includes(guide) && byKind[event.kind]);
  return (await objections?.byKind[event.kind]?.(event as never, state as never, guess)) ?? null;
}

export async function objectionOfCommand(command: string, data: unknown, guess: Guess): Promise<string | null> {
  const [name] = command.split(" ");
  return Object.hasOwn(BY_COMMAND, name) ? BY_COMMAND[name](data as never, guess, command) : null;
}
