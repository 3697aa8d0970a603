// The bodies of helper functions, in the course's IR, for the operations that our IR has and the course's lacks.
import { TOO_MANY_CELLS } from "../../ir/library.ts";
import { type Nodes, nodeText, WORD } from "./write-nodes.ts";

/** `name` is the function's, and keeps its labels apart from all others. */
export type HelperWriter = (name: string, nodes: Nodes) => string[];

function parameters(nodes: Nodes, ...names: string[]): string[] {
  return names.map((name, k) => `(MOVE (TEMP ${name}) ${nodes.argument(k)})`);
}

/** `name(size)` gives an array of zeros. It clears the cells itself, since the simulators allocate garbage. */
export const newArray: HelperWriter = (name, nodes) => [
  ...parameters(nodes, "size"),
  nodeText("CJUMP", nodes.operation("ult", "(TEMP size)", TOO_MANY_CELLS), `${name}_allocate`),
  `(MOVE (TEMP size) (CONST ${TOO_MANY_CELLS}))`,
  `(LABEL ${name}_allocate)`,
  `(MOVE (TEMP bytes) (MUL (TEMP size) (CONST ${WORD})))`,
  nodes.call(`(NAME ${nodes.dialect.allocate})`, [`(ADD (TEMP bytes) (CONST ${WORD}))`], 1),
  `(MOVE (TEMP block) ${nodes.result(0)})`,
  "(MOVE (MEM (TEMP block)) (TEMP size))",
  `(CJUMP (EQ (TEMP bytes) (CONST 0)) ${name}_done)`,
  `(LABEL ${name}_clear)`,
  "(MOVE (MEM (ADD (TEMP block) (TEMP bytes))) (CONST 0))",
  `(MOVE (TEMP bytes) (SUB (TEMP bytes) (CONST ${WORD})))`,
  `(CJUMP (GT (TEMP bytes) (CONST 0)) ${name}_clear)`,
  `(LABEL ${name}_done)`,
  `(RETURN (ADD (TEMP block) (CONST ${WORD})))`,
];

/** `name(to, from, bytes)` */
export const copyWords: HelperWriter = (name, nodes) => [
  ...parameters(nodes, "to", "from", "bytes"),
  `(CJUMP (LEQ (TEMP bytes) (CONST 0)) ${name}_done)`,
  `(LABEL ${name}_word)`,
  `(MOVE (TEMP bytes) (SUB (TEMP bytes) (CONST ${WORD})))`,
  "(MOVE (MEM (ADD (TEMP to) (TEMP bytes))) (MEM (ADD (TEMP from) (TEMP bytes))))",
  `(CJUMP (GT (TEMP bytes) (CONST 0)) ${name}_word)`,
  `(LABEL ${name}_done)`,
  "(RETURN)",
];

/** `name(n, d)` is the unsigned quotient, by signed division (Warren, "Hacker's Delight", 9-3). */
export const unsignedDivision: HelperWriter = (name, nodes) => [
  ...parameters(nodes, "n", "d"),
  "(MOVE (TEMP q) (CONST 0))",
  `(CJUMP (LT (TEMP d) (CONST 0)) ${name}_correct)`,
  "(MOVE (TEMP q) (LSHIFT (DIV (RSHIFT (TEMP n) (CONST 1)) (TEMP d)) (CONST 1)))",
  `(LABEL ${name}_correct)`,
  `(RETURN (ADD (TEMP q) ${nodes.operation("uge", "(SUB (TEMP n) (MUL (TEMP q) (TEMP d)))", "(TEMP d)")}))`,
];

/** The course's library has no trap for null, so there it fails an assertion. Our reader uses our library's trap. */
export const nullTrap: HelperWriter = (_, nodes) => [nodes.call("(NAME _Iassert_pb)", [0n], 0), "(RETURN)"];

/** `name()` runs `statements` the first time that it is called. `flag` is a word of data that starts as 0. */
export function onFirstCall(flag: string, statements: readonly string[]): HelperWriter {
  return (name) => [
    `(CJUMP (MEM (NAME ${flag})) ${name}_done)`,
    `(MOVE (MEM (NAME ${flag})) (CONST 1))`,
    ...statements,
    `(LABEL ${name}_done)`,
    "(RETURN)",
  ];
}
