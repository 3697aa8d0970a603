// Renaming (Cytron, Ferrante, Rosen, Wegman and Zadeck): a walk of the dominator tree with a stack of versions for
// each variable. Needs the φs in place. Ensures SSA form: each value has one definition, which dominates its uses.
import { descend, expose, type Steps } from "../core/step.ts";
import type { DominatorTree } from "../graph/dominators.ts";
import type { Editor } from "../ir/editor.ts";
import { type Block, type Instr, instrsOfBlock, type Phi } from "../ir/ir.ts";
import { type Operand, UNDEFINED, type Value } from "../ir/operand.ts";

export type RenameEvent =
  | { kind: "parameters"; versions: Value[] }
  | { kind: "enter"; block: Block; idom: Block | null }
  | { kind: "use"; instr: Instr; variable: Value; version: Operand }
  | { kind: "define"; instr: Instr; variable: Value; version: Value }
  | { kind: "phi-argument"; phi: Phi; block: Block; variable: Value; version: Operand }
  | { kind: "leave"; block: Block; popped: Value[] };

export type Stacks = ReadonlyMap<Value, readonly Value[]>;

/** What a use reads where no assignment reaches it. */
export type InitialVersion = (variable: Value) => Operand;

export function* rename(
  edit: Editor,
  variables: Iterable<Value>,
  dominators: DominatorTree<Block>,
  initial: InitialVersion = () => UNDEFINED,
): Steps<RenameEvent, Stacks> {
  const stacks = new Map(Array.from(variables, (variable): [Value, Value[]] => [variable, []]));
  const isVariable = (operand: Operand): operand is Value => operand.kind === "value" && stacks.has(operand);
  const current = (variable: Value): Operand => stacks.get(variable)?.at(-1) ?? initial(variable);
  function pushVersion(variable: Value): Value {
    const version = edit.fn.names.version(variable);
    stacks.get(variable)?.push(version);
    return version;
  }

  function* visit(block: Block): Steps<RenameEvent, Stacks> {
    yield { kind: "enter", block, idom: dominators.idom(block) };
    const defined: Value[] = [];
    for (const instr of instrsOfBlock(block)) {
      for (const [position, variable] of instr.args.entries()) {
        if (instr.op === "phi" || !isVariable(variable)) continue;
        edit.setArg(instr, position, current(variable));
        yield { kind: "use", instr, variable, version: current(variable) };
      }
      for (const [position, variable] of instr.results.entries()) {
        if (!isVariable(variable)) continue;
        const version = pushVersion(variable);
        edit.setResult(instr, position, version);
        defined.push(variable);
        yield { kind: "define", instr, variable, version };
      }
    }
    for (const succ of block.succs) {
      for (const phi of succ.phis) {
        const position = phi.from.indexOf(block);
        const variable = phi.args[position] as Value;
        edit.setArg(phi, position, current(variable));
        yield { kind: "phi-argument", phi, block, variable, version: current(variable) };
      }
    }
    for (const child of dominators.children(block)) yield* descend(visit(child));
    const popped = defined.flatMap((variable) => stacks.get(variable)?.pop() ?? []);
    if (popped.length > 0) yield { kind: "leave", block, popped };
  }

  yield expose(stacks);
  const params = edit.fn.params.map((param) => (isVariable(param) ? pushVersion(param) : param));
  edit.setParams(params);
  if (params.length > 0) yield { kind: "parameters", versions: params };
  yield* visit(dominators.root);
  edit.declareSsa();
}
