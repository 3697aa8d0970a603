import fc from "fast-check";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { InputDecoder } from "../../../src/hosts/node/terminal/input.ts";

const ESC = "\u001b";
/** Among the pieces, it stands for a long pause. */
const PAUSE = null;

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function decoded(...pieces) {
  const events = [];
  const decoder = new InputDecoder({
    key: ({ name, ctrl, meta, text }) =>
      events.push(`${ctrl ? "C-" : meta && name !== "escape" ? "M-" : ""}${text || name}`),
    paste: (text) => events.push(`paste ${text}`),
    mouse: ({ kind, row, column }) => events.push(`${kind} ${row},${column}`),
    background: (background) => events.push(background),
  });
  for (const piece of [...pieces, PAUSE]) piece === PAUSE ? vi.runAllTimers() : decoder.feed(piece);
  return events;
}

const SEQUENCES = [
  ["a", ["a"]],
  ["λ😀", ["λ", "😀"]],
  [`${ESC}[A${ESC}OB`, ["up", "down"]],
  [`${ESC}[1;5D`, ["C-left"]],
  [`${ESC}${ESC}[D`, ["M-left"]],
  [`${ESC}b`, ["M-b"]],
  [`${ESC}[[A${ESC}[5~`, ["f1", "pageup"]],
  [`${ESC}[200~a${ESC}[Ab\r${ESC}[201~`, [`paste a${ESC}[Ab\r`]],
  [`${ESC}[<0;200;3M${ESC}[<0;200;3m`, ["click 2,199"]],
  [`${ESC}[<64;1;1M${ESC}[<69;1;1M${ESC}[<2;1;1M`, ["up 0,0", "right 0,0"]],
  [`${ESC}[M !"`, ["click 1,0"]],
  [`${ESC}]11;rgb:ffff/ffff/dddd${ESC}\\${ESC}]11;rgb:00/2b/36\u0007`, ["light", "dark"]],
  [`${ESC}${ESC}[<0;1;1M`, ["escape", "click 0,0"]],
];

test.each(SEQUENCES)("%j is understood, wherever it is split", (bytes, events) => {
  const characters = [...bytes];
  for (let at = 0; at < characters.length; at++)
    expect(decoded(characters.slice(0, at).join(""), characters.slice(at).join("")), `at ${at}`).toEqual(events);
});

test.each([
  ["an Esc by itself", [ESC, PAUSE, "b"], ["escape", "b"]],
  ["a paste with no end", [`${ESC}[200~x`, PAUSE, "y"], ["paste x", "y"]],
  ["Ctrl-C in a paste with no end", [`${ESC}[200~x`, "\u0003"], ["paste x", "C-c"]],
  ["an end that is late after its ESC", [`${ESC}[200~x${ESC}`, PAUSE, "[201~y"], ["paste x", "y"]],
  ["an end that is late in its middle", [`${ESC}[200~x${ESC}[2`, PAUSE, "01~y"], ["paste x", "y"]],
  ["an end that is late as a whole", [`${ESC}[200~x`, PAUSE, `${ESC}[201~y`], ["paste x", "y"]],
  ["a start that is late after its ESC", [ESC, PAUSE, `[200~q${ESC}[201~`], ["escape", "paste q"]],
  ["half a mouse report", [`${ESC}[<0;1`, PAUSE, "y"], ["y"]],
  ["a reply that nobody asked for", [`${ESC}[?1;2cy`], ["y"]],
])("after %s, keys work", (_, pieces, events) => expect(decoded(...pieces)).toEqual(events));

test("whatever has come, a key after a pause is that key", () => {
  const parts = [
    PAUSE,
    ...`${ESC}[]O<;~Mm\\\u0007\u00030129`,
    `${ESC}[200~`,
    `${ESC}]11;`,
    ...SEQUENCES.map(([bytes]) => bytes),
  ];
  const property = fc.property(fc.array(fc.constantFrom(...parts), { maxLength: 12 }), (pieces) => {
    expect(decoded(...pieces, PAUSE, "z").at(-1)).toBe("z");
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
