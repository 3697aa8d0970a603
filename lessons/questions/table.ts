// Every kind of question but `program` and `plugin` (see task.ts), which are judged by asking these about the result.
import { UserError, unknownOption } from "../../compiler/core/errors.ts";
import type { CompilerQueries } from "../driver.ts";
import { splitWords } from "../lesson.ts";
import { choice } from "./choice.ts";
import * as contents from "./contents.ts";
import * as dominance from "./flow/dominance.ts";
import * as edges from "./flow/edges.ts";
import * as liveness from "./flow/liveness.ts";
import * as reaching from "./flow/reaching.ts";
import * as actions from "./grammar/actions.ts";
import { first, nullable } from "./grammar/first.ts";
import { follow } from "./grammar/follow.ts";
import * as items from "./grammar/items.ts";
import { llCell } from "./grammar/ll-cell.ts";
import * as measure from "./measure.ts";
import * as predict from "./predict.ts";
import type { Question, QuestionKind } from "./question.ts";
import * as states from "./regex/states.ts";
import * as texts from "./regex/texts.ts";
import { choose } from "./registers/choose.ts";
import * as colouring from "./registers/colouring.ts";
import { liveAcross } from "./registers/live-together.ts";
import * as scan from "./registers/scan.ts";
import * as constants from "./ssa/constants.ts";
import * as ssa from "./ssa/construction.ts";
import * as numbering from "./ssa/value-numbering.ts";
import * as checking from "./xi/checking.ts";
import { jumpOf } from "./xi/jumps.ts";
import * as objects from "./xi/objects.ts";
import * as translation from "./xi/translation.ts";
import * as types from "./xi/types.ts";

export const QUESTION_KINDS: Readonly<Record<string, QuestionKind>> = {
  successors: { usage: "BLOCK", pose: edges.successors },
  predecessors: { usage: "BLOCK", pose: edges.predecessors },
  joins: { usage: "", pose: edges.joins },
  "critical-edges": { usage: "", pose: edges.criticalEdges },
  loop: { usage: "HEADER", pose: edges.loop },
  dominates: { usage: "BLOCK BLOCK", pose: dominance.dominates },
  dominators: { usage: "BLOCK", pose: dominance.dominators },
  dominated: { usage: "BLOCK", pose: dominance.dominated },
  idom: { usage: "BLOCK", pose: dominance.idom },
  frontier: { usage: "BLOCK", pose: dominance.frontier },
  assigned: { usage: "VARIABLE", pose: ssa.assigned },
  phis: { usage: "VARIABLE [FLAVOUR]", pose: ssa.phis },
  version: { usage: "VARIABLE BLOCK", pose: ssa.version },
  "phi-argument": { usage: "VARIABLE BLOCK PREDECESSOR", pose: ssa.phiArgument },
  constant: { usage: "VALUE", pose: constants.constantValue },
  constants: { usage: "[VALUE…]", pose: constants.constantValues },
  "dead-blocks": { usage: "", pose: constants.deadBlocks },
  "value-number": { usage: "VALUE", pose: numbering.valueNumber },
  "same-number": { usage: "VALUE", pose: numbering.sameNumber },
  redundant: { usage: "", pose: numbering.redundant },
  live: { usage: "VALUE BLOCK", pose: liveness.isLive },
  "live-in": { usage: "BLOCK", pose: liveness.liveSet("top") },
  "live-out": { usage: "BLOCK", pose: liveness.liveSet("bottom") },
  "reach-in": { usage: "BLOCK [VARIABLE]", pose: reaching.reachingSet("top") },
  "reach-out": { usage: "BLOCK [VARIABLE]", pose: reaching.reachingSet("bottom") },
  gen: { usage: "BLOCK", pose: reaching.genSet },
  kill: { usage: "BLOCK", pose: reaching.killSet },
  type: { usage: "EXPRESSION", pose: types.typeOfExpression },
  scope: { usage: "LINE", pose: checking.scopeAt },
  "typed-next": { usage: "", pose: checking.typedNext },
  "error-line": { usage: "", pose: checking.errorLine },
  culprit: { usage: "", pose: checking.culprit },
  tree: { usage: "CODE [NODE]", pose: translation.treeOf },
  jump: { usage: "CONDITION true|false", pose: jumpOf },
  offset: { usage: "CLASS FIELD", pose: objects.fieldOffset },
  "object-size": { usage: "CLASS", pose: objects.sizeOfObject },
  slot: { usage: "CLASS METHOD", pose: objects.methodSlot },
  runs: { usage: "CLASS METHOD", pose: objects.methodRun },
  targets: { usage: "CLASS METHOD", pose: objects.callTargets },
  colouring: { usage: "[VALUE…]", pose: colouring.colouring },
  neighbours: { usage: "VALUE", pose: colouring.neighbours },
  "live-across": { usage: "RESULT", pose: liveAcross },
  active: { usage: "VALUE", pose: scan.activeAt },
  expired: { usage: "VALUE", pose: scan.expiredAt },
  "registers-needed": { usage: "", pose: scan.registersNeeded },
  "first-spilled": { usage: "REGISTERS", pose: scan.firstSpilled },
  "eps-closure": { usage: "STATE [STATE…]", pose: states.closureOfStates },
  "subset-move": { usage: "STATE CHARACTER", pose: states.subsetMove },
  equivalent: { usage: "STATE", pose: states.equivalent },
  accepts: { usage: "TEXT", pose: texts.accepts },
  tokens: { usage: "TEXT", pose: texts.tokensOfText },
  nullable: { usage: "", pose: nullable },
  first: { usage: "SYMBOL [SYMBOL…]", pose: first },
  follow: { usage: "NONTERMINAL", pose: follow },
  "ll-cell": { usage: "NONTERMINAL TOKEN", pose: llCell },
  closure: { usage: "STATE", pose: items.closureOfKernel },
  goto: { usage: "STATE SYMBOL", pose: items.gotoKernel },
  action: { usage: "STATE TOKEN", pose: actions.lrAction },
  "reduces-on": { usage: "STATE", pose: actions.reducesOn },
  conflicts: { usage: "ROW", pose: actions.conflictingTokens },
  choice: { usage: "LETTER", pose: choice },
  choose: { usage: "[best] [COUNT]", pose: choose },
  next: { usage: "", pose: predict.next },
  field: { usage: "STEP FIELD", pose: predict.field },
  words: { usage: "STEP /PATTERN/", pose: predict.words },
  cell: { usage: "STEP TABLE [ROW] [COLUMN]", pose: predict.tableCell },
  count: { usage: "STEP [PASS]", pose: measure.count },
  lines: { usage: "/PATTERN/ [PASS]", pose: measure.lines },
  constructs: { usage: "CONSTRUCT [between] [CONSTRUCT]", pose: contents.constructs },
  instructions: { usage: "OPERATION [/PATTERN/]", pose: contents.instructions },
  value: { usage: "EXPRESSION [MORE…]", pose: contents.expressionValue },
  data: { usage: "FIELD :COMMAND [ARG…]", pose: measure.data },
  output: { usage: "[ARG…]", pose: measure.output },
};

/** `text` is a kind and its arguments. */
export async function pose(
  compiler: CompilerQueries,
  text: string,
  options: readonly string[] = [],
): Promise<Question> {
  const [name, ...args] = splitWords(text);
  if (!Object.hasOwn(QUESTION_KINDS, name)) throw unknownOption("kind of question", name, Object.keys(QUESTION_KINDS));
  const kind = QUESTION_KINDS[name];
  const slots = splitWords(kind.usage);
  const isTooFew = args.length < slots.filter((slot) => !slot.startsWith("[")).length;
  if (isTooFew || (args.length > slots.length && !kind.usage.includes("…")))
    throw new UserError(`this question is written: ${name} ${kind.usage}`.trim());
  return kind.pose(compiler, args, options);
}
