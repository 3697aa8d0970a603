// The algorithms and commands that have objections of their own.
import type { Step } from "../../compiler/core/step.ts";
import { bisectObjection } from "./bisect.ts";
import { COLOURING_OBJECTIONS } from "./colouring.ts";
import { CONTINUATION_OBJECTIONS } from "./continuations.ts";
import { DATA_FLOW_OBJECTIONS } from "./data-flow.ts";
import { DCE_OBJECTIONS } from "./dce.ts";
import { DOMINANCE_OBJECTIONS } from "./dominance.ts";
import { FRAME_OBJECTIONS } from "./frame.ts";
import { HASH_NUMBERING_OBJECTIONS, REMOVAL_OBJECTIONS } from "./gvn.ts";
import { HSSA_OBJECTIONS } from "./hssa.ts";
import { INTERVALS_OBJECTIONS } from "./intervals.ts";
import { ISEL_OBJECTIONS } from "./isel.ts";
import { LICM_OBJECTIONS } from "./licm.ts";
import { LINEAR_SCAN_OBJECTIONS } from "./linear-scan.ts";
import { LOWERING_OBJECTIONS } from "./lowering.ts";
import type { CommandObjection, Guess, Objections } from "./objection.ts";
import { OSR_OBJECTIONS } from "./osr.ts";
import { LL_PARSE_OBJECTIONS, LR_PARSE_OBJECTIONS } from "./parsers.ts";
import { PLACEMENT_OBJECTIONS } from "./place-phis.ts";
import { PRE_OBJECTIONS } from "./pre.ts";
import { RANGES_OBJECTIONS } from "./ranges.ts";
import { RENAMING_OBJECTIONS } from "./rename.ts";
import { SCCP_OBJECTIONS } from "./sccp.ts";
import { UNSSA_OBJECTIONS } from "./unssa.ts";
import { versusObjection } from "./versus.ts";

const BY_ALGORITHM: readonly Objections[] = [
  LL_PARSE_OBJECTIONS,
  LR_PARSE_OBJECTIONS,
  ...LOWERING_OBJECTIONS,
  ...DOMINANCE_OBJECTIONS,
  PLACEMENT_OBJECTIONS,
  RENAMING_OBJECTIONS,
  UNSSA_OBJECTIONS,
  ...CONTINUATION_OBJECTIONS,
  SCCP_OBJECTIONS,
  DCE_OBJECTIONS,
  HASH_NUMBERING_OBJECTIONS,
  LICM_OBJECTIONS,
  OSR_OBJECTIONS,
  PRE_OBJECTIONS,
  HSSA_OBJECTIONS,
  REMOVAL_OBJECTIONS,
  ...RANGES_OBJECTIONS,
  ...ISEL_OBJECTIONS,
  INTERVALS_OBJECTIONS,
  ...LINEAR_SCAN_OBJECTIONS,
  COLOURING_OBJECTIONS,
  FRAME_OBJECTIONS,
  ...DATA_FLOW_OBJECTIONS,
];

const BY_COMMAND: Readonly<Record<string, CommandObjection>> = {
  ":bisect": bisectObjection,
  ":versus": versusObjection,
};

export async function objectionOfStep({ guide, event, state }: Step, guess: Guess): Promise<string | null> {
  const objections = BY_ALGORITHM.find(({ guides, byKind }) => guides.includes(guide) && byKind[event.kind]);
  return (await objections?.byKind[event.kind]?.(event as never, state as never, guess)) ?? null;
}

export async function objectionOfCommand(command: string, data: unknown, guess: Guess): Promise<string | null> {
  const [name] = command.split(" ");
  return Object.hasOwn(BY_COMMAND, name) ? BY_COMMAND[name](data as never, guess, command) : null;
}
