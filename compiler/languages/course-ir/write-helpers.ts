// Helper functions, in the course's IR, for the operations that our IR has and the course's lacks.
import { ALLOCATE_2019, TOO_MANY_CELLS } from "../../ir/library.ts";
import { WORD_BYTES } from "../../ir/module.ts";

export function functionText(symbol: string, statements: readonly string[]): string {
  return `  (FUNC ${symbol}\n    (SEQ\n${statements.map((statement) => `      ${statement}`).join("\n")}))`;
}

/** `name(size)` gives an array of zeros. It clears the cells itself, since some simulators allocate garbage. */
export function newArrayFunction(name: string): string {
  return functionText(name, [
    "(MOVE (TEMP size) (TEMP _ARG0))",
    `(CJUMP (ULT (TEMP size) (CONST ${TOO_MANY_CELLS})) ${name}_allocate)`,
    `(MOVE (TEMP size) (CONST ${TOO_MANY_CELLS}))`,
    `(LABEL ${name}_allocate)`,
    `(MOVE (TEMP bytes) (MUL (TEMP size) (CONST ${WORD_BYTES})))`,
    `(CALL_STMT (NAME ${ALLOCATE_2019}) (ADD (TEMP bytes) (CONST ${WORD_BYTES})))`,
    "(MOVE (TEMP block) (TEMP _RET0))",
    "(MOVE (MEM (TEMP block)) (TEMP size))",
    `(CJUMP (EQ (TEMP bytes) (CONST 0)) ${name}_done)`,
    `(LABEL ${name}_clear)`,
    "(MOVE (MEM (ADD (TEMP block) (TEMP bytes))) (CONST 0))",
    `(MOVE (TEMP bytes) (SUB (TEMP bytes) (CONST ${WORD_BYTES})))`,
    `(CJUMP (GT (TEMP bytes) (CONST 0)) ${name}_clear)`,
    `(LABEL ${name}_done)`,
    `(RETURN (ADD (TEMP block) (CONST ${WORD_BYTES})))`,
  ]);
}

/** `name(to, from, bytes)` */
export function copyFunction(name: string): string {
  return functionText(name, [
    "(MOVE (TEMP to) (TEMP _ARG0))",
    "(MOVE (TEMP from) (TEMP _ARG1))",
    "(MOVE (TEMP bytes) (TEMP _ARG2))",
    `(CJUMP (LEQ (TEMP bytes) (CONST 0)) ${name}_done)`,
    `(LABEL ${name}_word)`,
    `(MOVE (TEMP bytes) (SUB (TEMP bytes) (CONST ${WORD_BYTES})))`,
    "(MOVE (MEM (ADD (TEMP to) (TEMP bytes))) (MEM (ADD (TEMP from) (TEMP bytes))))",
    `(CJUMP (GT (TEMP bytes) (CONST 0)) ${name}_word)`,
    `(LABEL ${name}_done)`,
    "(RETURN)",
  ]);
}

/** `name(n, d)` is the unsigned quotient, by signed division (Warren, "Hacker's Delight", 9-3). */
export function unsignedDivisionFunction(name: string): string {
  return functionText(name, [
    "(MOVE (TEMP n) (TEMP _ARG0))",
    "(MOVE (TEMP d) (TEMP _ARG1))",
    "(MOVE (TEMP q) (CONST 0))",
    `(CJUMP (LT (TEMP d) (CONST 0)) ${name}_correct)`,
    "(MOVE (TEMP q) (LSHIFT (DIV (RSHIFT (TEMP n) (CONST 1)) (TEMP d)) (CONST 1)))",
    `(LABEL ${name}_correct)`,
    "(RETURN (ADD (TEMP q) (XOR (ULT (SUB (TEMP n) (MUL (TEMP q) (TEMP d))) (TEMP d)) (CONST 1))))",
  ]);
}

/** `name()` runs `statements` the first time that it is called. `flag` is a word of data that starts as 0. */
export function onceFunction(name: string, flag: string, statements: readonly string[]): string {
  return functionText(name, [
    `(CJUMP (MEM (NAME ${flag})) ${name}_done)`,
    `(MOVE (MEM (NAME ${flag})) (CONST 1))`,
    ...statements,
    `(LABEL ${name}_done)`,
    "(RETURN)",
  ]);
}
