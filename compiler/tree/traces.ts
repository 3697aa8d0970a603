// Basic blocks and traces (Appel, "Modern Compiler Implementation", 8.2).
// Needs canonical trees. Ensures that each block starts with a label and is reachable, that nothing jumps to the
// first, and that each CJUMP is followed by its false label, as a machine's conditional jump is.
// Appel extends a trace with any unplaced successor; here a join waits for the predecessors written before it.
import { present } from "../core/invariant.ts";
import { expose, type Steps } from "../core/step.ts";
import { reachableFrom } from "../graph/graph.ts";
import { constant } from "../ir/operand.ts";
import { COMPARISONS, isComparison } from "../ir/operators.ts";
import { binary, destinationsOf, type Expr, endsBlock, type Stmt, type StmtOf, type TreeFunction } from "./tree.ts";

interface BasicBlock {
  readonly kind: "block";
  readonly label: string;
  /** From the label on, without the terminator. */
  readonly body: readonly Stmt[];
  readonly ending: StmtOf<"jump" | "cjump" | "return">;
  readonly succs: BasicBlock[];
  readonly preds: BasicBlock[];
}

export type TraceEvent =
  | { kind: "blocks"; blocks: BasicBlock[] }
  | { kind: "unreachable"; block: BasicBlock }
  | { kind: "trace"; block: BasicBlock }
  | { kind: "extend"; block: BasicBlock; next: BasicBlock; fix: "dropped" | "kept" | "negated" }
  | { kind: "end-trace"; block: BasicBlock; waiting: BasicBlock[]; added: string | null };

export interface TraceState {
  readonly traces: readonly (readonly BasicBlock[])[];
  readonly unplaced: ReadonlySet<BasicBlock>;
}

export function* formTraces(fn: TreeFunction): Steps<TraceEvent, TraceState> {
  const blocks = basicBlocks(fn);
  const unplaced = new Set(blocks);
  const traces: BasicBlock[][] = [];
  const output: Stmt[] = [];
  yield expose({ traces, unplaced });
  yield { kind: "blocks", blocks };

  const reachable = reachableFrom([blocks[0]], (block) => block.succs);
  for (const block of blocks.filter((candidate) => !reachable.has(candidate))) {
    unplaced.delete(block);
    yield { kind: "unreachable", block };
  }

  // Making a join wait keeps both arms of an `if` ahead of what follows.
  const position = new Map(blocks.map((block, index) => [block, index]));
  const order = (a: BasicBlock, b: BasicBlock): number => (position.get(a) ?? 0) - (position.get(b) ?? 0);
  const mustWait = (block: BasicBlock): boolean =>
    block.preds.some((pred) => unplaced.has(pred) && order(pred, block) < 0);

  fn.body = output;
  fn.phase = "traces";
  for (const start of unplaced) {
    const trace: BasicBlock[] = [];
    traces.push(trace);
    yield { kind: "trace", block: start };
    for (let block: BasicBlock | undefined = start; block; ) {
      trace.push(block);
      unplaced.delete(block);
      for (const stmt of block.body) output.push(stmt);
      const open: BasicBlock[] = block.succs.filter((succ) => unplaced.has(succ)).sort(order);
      const next = open.find((succ) => !mustWait(succ));
      if (next) yield { kind: "extend", block, next, fix: fallInto(next.label, block.ending, output) };
      else yield { kind: "end-trace", block, waiting: open, added: endTrace(fn, block.ending, output) };
      block = next;
    }
  }
}

function basicBlocks(fn: TreeFunction): BasicBlock[] {
  const blocks: BasicBlock[] = [];
  let label = fn.names.claimLabel("entry");
  let body: Stmt[] = [{ kind: "label", label, span: fn.span }];
  function close(ending: BasicBlock["ending"]): void {
    blocks.push({ kind: "block", label, body, ending, succs: [], preds: [] });
    body = [];
  }

  for (const stmt of fn.body) {
    if (stmt.kind === "label") {
      if (body.length > 0) close({ kind: "jump", label: stmt.label, span: body[body.length - 1].span });
      label = stmt.label;
      body = [stmt];
    } else if (body.length > 0) {
      // What follows a jump without a label of its own can never run, and is left out.
      if (endsBlock(stmt)) close(stmt);
      else body.push(stmt);
    }
  }

  const byLabel = new Map(blocks.map((block) => [block.label, block]));
  for (const block of blocks) {
    for (const destination of destinationsOf(block.ending)) {
      const succ = present(byLabel.get(destination), `label ${destination}`);
      block.succs.push(succ);
      succ.preds.push(block);
    }
  }
  return blocks;
}

function fallInto(next: string, ending: BasicBlock["ending"], output: Stmt[]): "dropped" | "kept" | "negated" {
  if (ending.kind !== "cjump") return "dropped";
  if (ending.no === next) {
    output.push(ending);
    return "kept";
  }
  output.push({
    ...ending,
    condition: negation(ending.condition),
    yes: ending.no,
    no: ending.yes,
    negated: true,
  });
  return "negated";
}

/** Returns the label that it had to add, if any. */
function endTrace(fn: TreeFunction, ending: BasicBlock["ending"], output: Stmt[]): string | null {
  if (ending.kind !== "cjump") {
    output.push(ending);
    return null;
  }
  const { span } = ending;
  const label = fn.names.label("false");
  output.push({ ...ending, no: label }, { kind: "label", label, span }, { kind: "jump", label: ending.no, span });
  return label;
}

function negation(condition: Expr): Expr {
  if (condition.kind !== "binary" || !isComparison(condition.op)) return binary("eq", condition, constant(0));
  return binary(COMPARISONS[condition.op].negated, condition.left, condition.right);
}
