// Random IR with few variables and few operators, so that expressions repeat, on any CFG, irreducible ones included.
import fc from "fast-check";

const variable = fc.constantFrom("a", "b", "c", "i");
const operand = fc.oneof(
  { arbitrary: fc.constantFrom("p", "q"), weight: 3 },
  { arbitrary: variable, weight: 3 },
  fc.constantFrom("0", "1", "-3", "4611686018427387904"),
);
const common = fc.constantFrom(
  "p * q",
  "a + p",
  "a * b",
  "i * 8",
  "i * q",
  "i - 1",
  "q / p",
  "p % a",
  "p - q",
  "q - p",
);
const expression = fc.oneof(
  { arbitrary: common, weight: 4 },
  fc.tuple(operand, fc.constantFrom("+", "-", "*", "<", ">", "<<"), operand).map((parts) => parts.join(" ")),
);
const show = (value) => `s = call @unparseInt(${value})\n  call @println(s)`;
const statement = fc.oneof(
  { arbitrary: expression.map((e) => `t = ${e}\n  sum = sum ^ t\n  sum = sum * 31`), weight: 4 },
  { arbitrary: fc.tuple(expression, operand).map(([e, x]) => `t = ${e}\n  u = t * ${x}\n  sum = sum + u`), weight: 2 },
  fc.tuple(fc.constantFrom("a", "b", "c"), fc.oneof(expression, operand)).map(([x, e]) => `${x} = ${e}`),
  fc.constantFrom("i = i + 1", "i = i - 2", "i = i + q", "a = a + 1", "b = b + 1", "i = p"),
  fc.constantFrom(show("sum"), "g = check p < q", "g = check i < 40", "checksize p"),
);

const BLOCKS = 6;
const target = fc.integer({ min: 0, max: BLOCKS });
const block = fc.record({
  body: fc.array(statement, { maxLength: 3 }),
  bit: fc.integer({ min: 0, max: 5 }),
  yes: target,
  no: target,
});

/** An edge that goes backward burns fuel, so every run ends. */
function blockText({ body, bit, yes, no }, at) {
  const next = `b${at + 1}`;
  const lines = body.map((line) => `  ${line}\n`).join("");
  if (yes <= at) return `b${at}:\n${lines}  fuel = fuel - 1\n  br fuel > 0, b${yes}, ${next}\n`;
  if (yes === at + 1 || no === yes) return `b${at}:\n${lines}  jump ${next}\n`;
  return `b${at}:\n${lines}  coin = fuel + path\n  coin = coin & ${1 << bit}\n  br coin == 0, b${yes}, ${next}\n`;
}

const call = fc.tuple(fc.integer({ min: 0, max: 6 }), fc.integer({ min: 3, max: 12 }), fc.nat(63));

export const tangledProgram = fc
  .tuple(fc.array(block, { minLength: BLOCKS, maxLength: BLOCKS }), fc.array(call, { minLength: 4, maxLength: 4 }))
  .map(
    ([blocks, calls]) => `
extern println as _Iprintln_pai
extern unparseInt as _IunparseInt_aii
func f(p, q, path) -> 1 {
entry:
  a = q
  b = q
  c = 1
  i = 0
  sum = 0
  fuel = 7
  jump b0
${blocks.map(blockText).join("")}b${BLOCKS}:
  sum = sum + a
  sum = sum + c
  return sum
}
func main(args) {
entry:
${calls.map((args) => `  r = call @f(${args.join(", ")})\n  ${show("r")}\n`).join("")}  return
}
`,
  );
