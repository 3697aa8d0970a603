// Which function calls which, and the cycles among them. Only direct calls count: where a call goes through a value,
// its target is unknown.
import { drain, expose, type Steps } from "../../core/step.ts";
import { stronglyConnected } from "../../graph/components.ts";
import { calleeName, isCall } from "../../ir/effects.ts";
import type { Call, IrFunction, IrModule } from "../../ir/ir.ts";

export interface CallNode {
  readonly id: number;
  readonly name: string;
  readonly fn: IrFunction;
  /** The functions of this module that it calls, each once. */
  readonly callees: CallNode[];
  /** It may be called again before it returns. */
  recursive: boolean;
}

export interface CallGraph {
  readonly nodes: ReadonlyMap<string, CallNode>;
  /** The strongly connected components, callees before their callers. */
  readonly components: readonly (readonly CallNode[])[];
}

export type CallGraphEvent = { kind: "calls"; caller: CallNode } | { kind: "component"; members: readonly CallNode[] };

export function* findCallGraph({ functions }: IrModule): Steps<CallGraphEvent, CallGraph, CallGraph> {
  const all = functions.map((fn, id): CallNode => ({ id, name: fn.name, fn, callees: [], recursive: false }));
  const nodes = new Map(all.map((node) => [node.name, node]));
  const components: CallNode[][] = [];
  yield expose({ nodes, components });

  for (const caller of all) {
    for (const name of new Set(callsIn(caller.fn).map(calleeName))) {
      const callee = name === null ? undefined : nodes.get(name);
      if (callee) caller.callees.push(callee);
    }
    yield { kind: "calls", caller };
  }
  for (const members of stronglyConnected(all, all.length, (node, position) => node.callees.at(position))) {
    for (const member of members) member.recursive = members.length > 1 || member.callees.includes(member);
    components.push(members);
    yield { kind: "component", members };
  }
  return { nodes, components };
}

export function callGraphOf(module: IrModule): CallGraph {
  return drain(findCallGraph(module));
}

export function callsIn(fn: IrFunction): Call[] {
  const calls: Call[] = [];
  for (const { body, terminator } of fn.blocks) {
    for (const instr of body) if (isCall(instr)) calls.push(instr);
    if (isCall(terminator)) calls.push(terminator);
  }
  return calls;
}
