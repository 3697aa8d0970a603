// Cuts SSA code, which is a graph, into trees. A value with one use joins its user's tree, unless a store or call
// lies between them. Address arithmetic and comparisons are nearly free inside another instruction, so they are
// copied into each user, and get a tree of their own only if a user still needs them in a register.
// Needs legalized operations. Ensures that computing the trees in order keeps every effect and trap in its place.
import { dominatorsOf } from "../../graph/dominators.ts";
import { type LoopNest, loopsOf } from "../../graph/loops.ts";
import type { Block, IrFunction, Phi } from "../../ir/ir.ts";
import { WORD_BYTES } from "../../ir/module.ts";
import type { Value } from "../../ir/operand.ts";
import { isComparison } from "../../ir/operators.ts";
import { isCommutative, leafNode, makeNode, type TreeNode, withSource } from "../../machine/target/expression-tree.ts";
import { type Leaf, mustRun, type Operation } from "../../machine/target/operation.ts";
import type { Usage } from "./usage.ts";

/** Deeper than any tile reaches, and it keeps the recursion over trees shallow. */
const MAX_DEPTH = 12;

interface Root {
  readonly operation: Operation;
  /** Null if the operation is ready as it is. */
  readonly tree: TreeNode | null;
}

/** What a parent would like to find in an operand. `term` is the base or the scaled index of an address. */
type Role = "address" | "term" | "index" | "condition" | "value";

/** Where an operation stands. Operations with the same `writes` have no store or call between them. */
interface Position {
  readonly block: Block;
  readonly writes: number;
  readonly effects: number;
}

/** Each block's roots in their order, by block id. With `keepsVariables`, trees end at each variable and each copy. */
export function cutTrees(
  fn: IrFunction,
  operations: readonly (readonly Operation[])[],
  usage: Usage,
  keepsVariables: boolean,
): Root[][] {
  const dominators = dominatorsOf(fn);
  // Backward, so that all users of a value have been seen when its turn comes.
  const backward = dominators.order.toReversed();
  const cutter = new Cutter(backward, loopsOf(fn, dominators), operations, usage, keepsVariables);
  const roots: Root[][] = [];
  for (const block of backward) {
    const found = operations[block.id].toReversed().map((operation) => cutter.rootAt(operation));
    roots[block.id] = found.filter((root) => root !== null).reverse();
  }
  return roots;
}

class Cutter {
  private readonly sites = new Map<Operation, Position>();
  /** The values that are leaves of some tree, or arguments of a φ or call. */
  private readonly inRegister = new Set<Leaf>();
  private readonly onlyAddresses = new Set<Operation | Phi>();
  private readonly onlyConditions = new Set<Operation>();

  constructor(
    backward: readonly Block[],
    private readonly loops: LoopNest<Block>,
    operations: readonly (readonly Operation[])[],
    private readonly usage: Usage,
    private readonly keepsVariables: boolean,
  ) {
    for (const block of backward) {
      this.locate(block, operations[block.id]);
      for (const operation of operations[block.id].toReversed()) this.classify(operation);
      for (const phi of block.phis) {
        if (usage.isUsed(phi.results[0])) for (const arg of phi.args) this.inRegister.add(arg);
      }
    }
  }

  rootAt(operation: Operation): Root | null {
    if (operation.ready) {
      for (const arg of operation.args) this.inRegister.add(arg);
      return { operation, tree: null };
    }
    const needed = mustRun(operation) || (operation.result !== null && this.inRegister.has(operation.result));
    return needed ? { operation, tree: this.grow(operation, "value", operation, true, 0) } : null;
  }

  private locate(block: Block, operations: readonly Operation[]): void {
    let site: Position = { block, writes: 0, effects: 0 };
    for (const operation of operations) {
      this.sites.set(operation, site);
      if (!mustRun(operation)) continue;
      const writes = operation.op === "store" || operation.op === "ready";
      site = { block, writes: site.writes + Number(writes), effects: site.effects + 1 };
    }
  }

  private classify(operation: Operation): void {
    const { op, result } = operation;
    if (!result) return;
    const users = this.usage.usersOf(result);
    const addresses = (user: Operation | Phi): boolean =>
      user.op === "load" || (user.op === "store" && user.args[1] !== result) || this.onlyAddresses.has(user);
    if ((isSum(operation) || isScaling(operation)) && users.every(addresses)) this.onlyAddresses.add(operation);
    if (isComparison(op) && users.every((user) => onlyTestsZero(user, result))) this.onlyConditions.add(operation);
  }

  /** An `owned` operation is computed here and nowhere else; any other is a copy. */
  private grow(operation: Operation, role: Role, root: Operation, owned: boolean, depth: number): TreeNode {
    const { op, args } = operation;
    const kids = args.map((arg, k) => this.operand(arg, roleOf(operation, k, role), root, owned, depth + 1));
    const mayOverwrite = isCommutative(op) && !this.onlyAddresses.has(operation);
    if (mayOverwrite && this.overwriteBenefit(kids[1], operation) > this.overwriteBenefit(kids[0], operation))
      kids.reverse();
    const node = op === "copy" || op === "ready" ? kids[0] : makeNode(op, kids, operation);
    return withSource(node, owned ? operation : null);
  }

  private operand(arg: Leaf, role: Role, root: Operation, parentOwned: boolean, depth: number): TreeNode {
    const definition = this.usage.definitionOf(arg);
    const isKept = this.keepsVariables && (definition?.op === "copy" || Boolean(definition?.result?.type));
    if (definition && depth < MAX_DEPTH && !isKept) {
      if (parentOwned && this.canMove(definition, root)) return this.grow(definition, role, root, true, depth);
      if (this.worthCopying(definition, role, root)) return this.grow(definition, role, root, false, depth);
    }
    this.inRegister.add(arg);
    return leafNode(arg);
  }

  /**
   * A two-address instruction overwrites its left operand. That costs no move if the operand dies here,
   * and saves another if the result goes round a loop to take the operand's place.
   */
  private overwriteBenefit({ leaf }: TreeNode, user: Operation): number {
    if (leaf?.kind !== "value") return 1;
    const nextUsers = user.result ? this.usage.usersOf(user.result) : [];
    if (nextUsers.some((next) => next.op === "phi" && next.results[0] === leaf)) return 2;
    const definition = this.usage.definitionOf(leaf);
    return definition && this.usage.usersOf(leaf).length === 1 && this.inSameLoop(definition, user) ? 1 : 0;
  }

  private canMove(operation: Operation, root: Operation): boolean {
    const { result } = operation;
    if (!result || mustRun(operation) || this.inRegister.has(result)) return false;
    if (this.usage.usersOf(result).length > 1) return false;
    const [from, to] = [this.sites.get(operation), this.sites.get(root)];
    if (from?.block !== to?.block || from?.writes !== to?.writes) return false;
    // A load of class `any` may fault, so it must not pass a trap either.
    return operation.alias !== "any" || from?.effects === to?.effects;
  }

  private worthCopying(operation: Operation, role: Role, root: Operation): boolean {
    if (role === "value") return false;
    if (role === "condition") return this.onlyConditions.has(operation) && this.inSameLoop(operation, root);
    if (isScaling(operation)) return role === "term";
    if (!isSum(operation)) return false;
    // A load need not wait for an address that the block computes for some other purpose.
    if (!this.onlyAddresses.has(operation)) return role === "address" && this.inSameBlock(operation, root);
    // Copying a sum of two values into a loop would keep two registers busy there instead of one.
    return isOffset(operation) || (role === "address" && this.inSameLoop(operation, root));
  }

  private inSameBlock(a: Operation, b: Operation): boolean {
    return this.sites.get(a)?.block === this.sites.get(b)?.block;
  }

  private inSameLoop(a: Operation, b: Operation): boolean {
    const [first, second] = [this.sites.get(a), this.sites.get(b)];
    return !!first && !!second && this.loops.loopOf(first.block) === this.loops.loopOf(second.block);
  }
}

function isSum({ op, args }: Operation): boolean {
  return op === "add" || (op === "sub" && args[1].kind === "const");
}

function isOffset(operation: Operation): boolean {
  return isSum(operation) && operation.args.some((arg) => arg.kind === "const");
}

function isScaling({ op, args }: Operation): boolean {
  const is = (arg: Leaf, value: number): boolean => arg.kind === "const" && arg.value === BigInt(value);
  return op === "mul" ? args.some((arg) => is(arg, WORD_BYTES)) : op === "shl" && is(args[1], Math.log2(WORD_BYTES));
}

/** Whether `user` only asks if `value` is zero. */
function onlyTestsZero(user: Operation | Phi, value: Value): boolean {
  if (user.op === "select") return user.args.lastIndexOf(value) === 0;
  if (user.op !== "branch" || (user.test !== "eq" && user.test !== "ne")) return false;
  return user.args[1].kind === "const" && user.args[1].value === 0n;
}

function roleOf(parent: Operation, position: number, parentRole: Role): Role {
  const { op } = parent;
  if (op === "copy") return parentRole;
  if (op === "load" || op === "store") return position === 0 ? "address" : "value";
  if (op === "select" || op === "branch") return position === 0 ? "condition" : "value";
  if (parentRole === "value" || parentRole === "condition") return "value";
  if (isOffset(parent)) return parentRole;
  if (op === "add" && parentRole === "address") return "term";
  return isScaling(parent) && parentRole === "term" ? "index" : "value";
}
