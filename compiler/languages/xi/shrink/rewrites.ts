// What the shrinker can do to Xi besides cutting: each of these changes several places at once.
// None looks out for a clash of names or the order of effects: a candidate that they spoil is passed over.
import type { Source } from "../../../core/source.ts";
import { reachableFrom } from "../../../graph/graph.ts";
import { lines, type Phrase, statement } from "../../../shrink/phrase.ts";
import type { ProgramRewrite } from "../../../shrink/shrink.ts";
import type { CallExpr, FunctionDefinition, Stmt } from "../syntax/ast.ts";
import { childrenOf, nodesIn, type SyntaxNode } from "../syntax/walk.ts";
import type { CheckedProgram } from "../types/checked.ts";
import { PhraseWriter } from "./phrases.ts";

type Substitute = readonly [SyntaxNode, (writer: PhraseWriter) => Phrase];

const nothing = (): Phrase => lines([]);

export function xiRewrites(read: (program: Phrase) => { source: Source; checked: CheckedProgram }): ProgramRewrite[] {
  return [dropUncalled, inlinings, propagations].map((find) => (program) => {
    const { source, checked } = read(program);
    return find(checked).map((substitutes) => () => new PhraseWriter(source, checked, new Map(substitutes)).program());
  });
}

function functionsIn({ program }: CheckedProgram): FunctionDefinition[] {
  return nodesIn(program.definitions).filter((node) => node.kind === "function");
}

function callsIn(roots: readonly SyntaxNode[]): CallExpr[] {
  return nodesIn(roots).filter((node) => node.kind === "call");
}

/** Even where there is none, this lays the program out afresh, without the parentheses that cuts have left. */
function dropUncalled(checked: CheckedProgram): Substitute[][] {
  const functions = functionsIn(checked);
  const starts = callsIn(checked.program.definitions.filter(({ kind }) => kind === "global")).map(({ name }) => name);
  const called = reachableFrom(["main", ...starts], (name) =>
    callsIn(functions.filter(({ header }) => header.name === name)).map((call) => call.name),
  );
  return [functions.filter(({ header }) => !called.has(header.name)).map((fn) => [fn, nothing])];
}

/** The body of a function with one call takes that call's place, and goes before its statement. */
function inlinings(checked: CheckedProgram): Substitute[][] {
  const nodes = nodesIn(checked.program.definitions);
  const parents = new Map(nodes.flatMap((node) => childrenOf(node).map((child) => [child, node] as const)));
  const calls = callsIn(checked.program.definitions);
  return functionsIn(checked).flatMap((fn) => {
    const [call, ...others] = calls.filter(({ name }) => name === fn.header.name);
    const above = [...reachableFrom<SyntaxNode>(call ? [call] : [], (node) => [parents.get(node) ?? node])];
    const host = above.find((node) => parents.get(node)?.kind === "block") as Stmt | undefined;
    if (!host || others.length > 0 || above.includes(fn) || call.args.length !== fn.header.params.length) return [];
    const last = fn.body.body.at(-1);
    const results = last?.kind === "return" ? last.values : [];
    const body = last?.kind === "return" ? fn.body.body.slice(0, -1) : fn.body.body;
    function expanded(writer: PhraseWriter): Phrase {
      const params = fn.header.params.map(
        (binding, k) => statement`${writer.declaration({ binding })} = ${writer.expression(call.args[k])}`,
      );
      const isWhole = host?.kind === "assign" && host.values[0] === call && results.length > 1;
      const rest = !host || host === call ? [] : [writer.ownStatement(isWhole ? { ...host, values: results } : host)];
      return lines([...params, writer.statements(body), ...rest]);
    }
    const result: Substitute[] = results.length === 1 ? [[call, (writer) => writer.operand(results[0])]] : [];
    return [[[fn, nothing], ...result, [host, expanded]] satisfies Substitute[]];
  });
}

/** `x: int = e` goes, and e stands wherever x did. */
function propagations(checked: CheckedProgram): Substitute[][] {
  return functionsIn(checked).flatMap((fn) => {
    const blocks = nodesIn([fn]).filter((node) => node.kind === "block");
    return blocks.flatMap(({ body }) =>
      body.flatMap((stmt, k): Substitute[][] => {
        if (stmt.kind !== "assign" || stmt.destinations.length > 1) return [];
        const [[target], [value]] = [stmt.destinations, stmt.values];
        if (target.kind !== "binding") return [];
        const uses = nodesIn(body.slice(k + 1)).filter((node) => node.kind === "name" && node.name === target.name);
        const isSmall = uses.length === 1 || childrenOf(value).length === 0;
        return isSmall
          ? [[[stmt, nothing], ...uses.map((use): Substitute => [use, (writer) => writer.operand(value)])]]
          : [];
      }),
    );
  });
}
