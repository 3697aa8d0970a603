// Rewrites the compiler's JavaScript into what V8 loads and runs faster, so that the source can stay as a reader wants it.
//
// Until V8 optimizes a function, each trip of a `for…of` and each `const [a, b] =` goes through the iterator protocol,
// with several calls and an allocation. Most of the compiler never runs long enough to be optimized, so both are made
// to index their operand if it is an array. One thing changes: a loop that is left early does not close its iterator,
// which only a `finally` in a generator could notice. So a generator may not have one.
//
// A script is read several times faster if all of it is ASCII. esbuild escapes strings, and the rest is done here.
import { parse } from "acorn";
import { ancestor } from "acorn-walk";

const NOT_ASCII = /[^\0-\x7f]+/g;

/** Rewritten code calls this, so it must be in scope there. */
export function firstItems$(items, count) {
  const first = [];
  for (const item of items) if (first.push(item) >= count) break;
  return first;
}

export function rewrite(code) {
  const textOf = ({ start, end }) => code.slice(start, end);
  const edits = [];
  const replace = (start, end, text) => edits.push({ start, end, text });

  /** `[a, b] = x` becomes `list = x, { 0: a, 1: b } = list`. This gives what goes before and after the operand. */
  function byIndex({ start, elements }) {
    const list = `list$${start}`;
    const fields = elements.flatMap((each, at) => (each ? `${at}: ${textOf(each)}` : []));
    const items = `${isArray(list)} ? ${list} : firstItems$(${list}, ${elements.length})`;
    return [` ${list} = `, `, { ${fields.join(", ")} } = ${items}`];
  }

  function indexLoop({ start, left, right, body }) {
    const [all, iterator, at, next] = ["all", "iterator", "at", "next"].map((name) => `${name}$${start}`);
    const either = (ofArray, ofOther) => `${iterator} === null ? ${ofArray} : ${ofOther}`;
    const item = either(`${all}[${at}++]`, `${next}.value`);
    const { id } = left.declarations[0];
    let [iterable, method, binding] = [right, "[Symbol.iterator]", `${textOf(id)} = ${item}`];
    if (isEntriesCall(right) && isPair(id)) {
      const [key, value] = id.elements.map(textOf);
      [iterable, method] = [right.callee.object, ".entries"];
      binding = `${key} = ${either(at, `${next}.value[0]`)}, ${value} = ${either(`${all}[${at}++]`, `${next}.value[1]`)}`;
    } else if (isFixedList(id)) binding = byIndex(id).join(item);
    const setUp = `${iterator} = ${isArray(all)} ? null : ${all}${method}(), ${at} = 0, ${next}`;
    const hasMore = either(`${at} < ${all}.length`, `!(${next} = ${iterator}.next()).done`);
    replace(start, iterable.start, `for (let ${all} = (`);
    replace(iterable.end, body.start, `), ${setUp}; ${hasMore}; ) { ${left.kind} ${binding}; `);
    replace(body.end, body.end, "}");
  }

  ancestor(parse(code, { ecmaVersion: "latest", sourceType: "module", preserveParens: true }), {
    ForOfStatement(loop) {
      if (!loop.await && loop.left.type === "VariableDeclaration") indexLoop(loop);
    },
    VariableDeclarator({ id, init }) {
      if (!init || !isFixedList(id)) return;
      const [before, after] = byIndex(id);
      replace(id.start, init.start, before);
      replace(init.end, init.end, after);
    },
    TryStatement({ finalizer }, _, ancestors) {
      if (finalizer && ancestors.findLast(({ type }) => type.includes("Function"))?.generator)
        throw new Error("a generator has a `finally`, which a loop over it would not run: see scripts/rewrite.mjs");
    },
    Literal(node) {
      if (node.regex) replace(node.start, node.end, textOf(node).replace(NOT_ASCII, escaped));
    },
    TaggedTemplateExpression({ tag, quasi }) {
      const inserted = (text) => `\${"${escaped(text)}"}`;
      if (textOf(tag) === "String.raw")
        for (const part of quasi.quasis) replace(part.start, part.end, textOf(part).replace(NOT_ASCII, inserted));
    },
  });

  let [result, done] = ["", 0];
  // The sort is stable, so where two edits meet, that of the inner node comes first.
  for (const { start, end, text } of edits.sort((a, b) => a.start - b.start)) {
    // It lies in a pattern that was copied as it is.
    if (start < done) continue;
    result += code.slice(done, start) + text;
    done = end;
  }
  return result + code.slice(done);
}

/** V8 folds this test away, unlike `Array.isArray`. An array that fails it is merely iterated. */
function isArray(name) {
  return `${name}.constructor === Array`;
}

function isFixedList({ type, elements }) {
  return type === "ArrayPattern" && elements.length > 0 && elements.every((each) => each?.type !== "RestElement");
}

function isPair(pattern) {
  const isPlain = (each) => each !== null && each.type !== "AssignmentPattern";
  return isFixedList(pattern) && pattern.elements.length === 2 && pattern.elements.every(isPlain);
}

function isEntriesCall({ type, callee, arguments: args }) {
  return type === "CallExpression" && args.length === 0 && !callee.computed && callee.property?.name === "entries";
}

function escaped(text) {
  return text.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
