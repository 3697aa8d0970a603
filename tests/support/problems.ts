import { expect } from "vitest";
import { CompileError } from "../../compiler/core/source.ts";
import { sceneOf } from "../../src/session/scene.ts";
import { allLines, plainText } from "../../tui/views/view.ts";
import { example } from "./examples.ts";
import { openSession } from "./session.ts";

export const openExample = (name, settings = {}) => openSession(example(name), settings, name);

/** "line:column message", or null if the file loads. */
export async function loadError(text, path) {
  try {
    await openSession(text, {}, path);
    return null;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    const [{ span, message }] = error.diagnostics;
    return `${span.line}:${span.column} ${message}`;
  }
}

/** Deletes, repeats or inserts a few pieces. */
export function mutated(random, text, pieces) {
  let result = text;
  for (let edits = random.between(1, 4); edits > 0; edits--) {
    const at = random.below(result.length + 1);
    const piece = random.pick(["", result.slice(at, at + random.below(12)), random.pick(pieces), random.pick(pieces)]);
    result = result.slice(0, at) + piece + result.slice(at + random.below(3));
  }
  return result;
}

/** Takes steps until `isLast` or the end, drawing all the panes of each. Gives the kinds that it met. */
export async function stepThrough({ session, type }, isLast = () => false) {
  const kinds = new Set();
  for (let before = ""; !isLast(); ) {
    const { ok, text, data } = await type(":step");
    expect(ok, text).toBe(true);
    if (text === before) break;
    before = text;
    kinds.add(data.kind);
    const { panes, subjects } = sceneOf(session);
    const drawn = panes.flatMap(({ view }) =>
      allLines(view({ width: 78, ascii: false }, subjects).lines).map(plainText),
    );
    expect([text, ...drawn].join("\n")).not.toMatch(/undefined|NaN|\[object|nothing to show/);
  }
  return kinds;
}
