// Removes the functions, data and externs that nothing can reach: mark and sweep over the names of a module.
// A mention of any kind counts, so a function whose address is taken, in code or in data, stays.
import type { Inquiry } from "../../core/inquiry.ts";
import { expose, type Steps } from "../../core/step.ts";
import { type IrFunction, type IrModule, instrsOf } from "../../ir/ir.ts";
import { type Datum, type Extern, INITIALIZER, MAIN } from "../../ir/module.ts";
import type { Operand } from "../../ir/operand.ts";

/** Why a name stays. */
export type LiveName =
  { kind: "root"; name: string; isMain: boolean } | { kind: "mentioned"; name: string; by: string };

export type DeadFunctionEvent =
  | LiveName
  | { kind: "dead-function"; name: string }
  | { kind: "dead-symbol"; name: string; what: Datum["kind"] | "extern" };

export interface Reachability {
  readonly reached: ReadonlySet<string>;
  readonly worklist: readonly string[];
}

/** Returns what is left of the module. */
export function* removeDeadFunctions(
  module: IrModule,
  inquiry: Inquiry<LiveName> | null,
): Steps<DeadFunctionEvent, Reachability, IrModule> {
  const { functions, externs, data, classes } = module;
  const definitions = new Map<string, IrFunction | Datum>([...functions, ...data].map((item) => [item.name, item]));
  const reached = new Set<string>();
  const worklist: string[] = [];
  yield expose({ reached, worklist });
  function mark(live: LiveName): LiveName {
    reached.add(live.name);
    worklist.push(live.name);
    inquiry?.declined(functionNamed(live.name), live);
    return live;
  }
  function functionNamed(name: string): IrFunction | [] {
    const definition = definitions.get(name);
    return definition && "blocks" in definition ? definition : [];
  }

  for (const { name, linkName, exported } of definitions.values()) {
    if (!exported && name !== INITIALIZER && linkName !== MAIN) continue;
    yield mark({ kind: "root", name, isMain: linkName === MAIN });
  }
  for (let by = worklist.pop(); by !== undefined; by = worklist.pop()) {
    for (const operand of operandsOf(definitions.get(by))) {
      if (operand.kind !== "symbol" || reached.has(operand.name)) continue;
      yield mark({ kind: "mentioned", name: operand.name, by });
    }
  }

  const isReached = ({ name }: IrFunction | Datum | Extern): boolean => reached.has(name);
  for (const fn of functions) {
    if (isReached(fn)) continue;
    inquiry?.acts(fn);
    yield { kind: "dead-function", name: fn.name };
  }
  for (const { name, kind } of data) if (!reached.has(name)) yield { kind: "dead-symbol", name, what: kind };
  for (const { name } of externs) if (!reached.has(name)) yield { kind: "dead-symbol", name, what: "extern" };
  return {
    functions: functions.filter(isReached),
    externs: externs.filter(isReached),
    data: data.filter(isReached),
    classes,
  };
}

function operandsOf(definition: IrFunction | Datum | undefined): readonly Operand[] {
  if (!definition) return [];
  if ("words" in definition) return definition.words;
  const operands: Operand[] = [];
  for (const { args } of instrsOf(definition)) for (const arg of args) operands.push(arg);
  return operands;
}
