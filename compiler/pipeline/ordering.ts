// Why the pass table is in its order, as rules that every level is checked against, like `passOrder` in Go's compiler.
import type { Pass } from "./unit.ts";

interface OrderingRule {
  readonly first: readonly string[];
  readonly later: readonly string[];
  readonly reason: string;
}

const before = (first: string, later: string, reason: string): OrderingRule => ({
  first: first.split(" "),
  later: later.split(" "),
  reason,
});

export const ORDERING_RULES: readonly OrderingRule[] = [
  before("devirtualize", "tailcall inline", "they need to know the callee"),
  before(
    "inline gvn",
    "nullcheck",
    "a caller's check then covers its callee's, and two loads of a field are one pointer",
  ),
  before("nullcheck", "licm", "a load cannot leave a loop before its check has"),
  before("tailcall", "inline", "a function whose recursion became a loop can be inlined"),
  before("inline", "deadfn", "a function is dead once all its calls are inlined"),
  before("sccp simplify", "gvn", "it then sees each expression in one spelling"),
  before("rotate", "licm promote unroll", "they need a body that is sure to run, and a landing pad before it"),
  before("licm", "unswitch ranges", "they look for invariants outside the loop"),
  before("unswitch ranges", "licm", "it can hoist what the tests and checks that they remove held back"),
  before("ranges", "select", "ranges learns from branches"),
  before("ranges", "osr", "osr hides the counters that ranges needs"),
  before("gvn cleancfg", "select carry unroll", "they compare addresses, and want few, whole blocks"),
  before("unroll", "escape", "a table that a short loop indexes has constant indices once the loop is laid out"),
  before("select", "carry", "carry takes away the loads that let a store become unconditional"),
  before("sccp gvn pre osr select unroll", "dce cleancfg", "the others leave dead code and empty blocks to them"),
  before("combine schedule", "unssa regalloc", "they need SSA form"),
  before("regalloc", "frame layout peephole", "they need registers, and code without φs"),
  before("frame", "layout", "it copies a return only if the epilogue is short"),
];

/** A rule holds if one of its passes does not run, or some run of the first comes before some run of the later. */
export function brokenRules(passes: readonly Pass[]): string[] {
  const names = passes.map(({ name }) => name);
  return ORDERING_RULES.flatMap(({ first, later, reason }) =>
    first.flatMap((a) =>
      later
        .filter((b) => names.includes(b) && names.indexOf(a) > names.lastIndexOf(b))
        .map((b) => `${a} must come before ${b}: ${reason}`),
    ),
  );
}
