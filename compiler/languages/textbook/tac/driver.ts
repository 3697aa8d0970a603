// What makes three-address code a program that can run: a start that turns the command line into its inputs and
// prints its results, and the two functions behind `print` and `read`. It is written as IR text.
import type { IrFunction, IrModule } from "../../../ir/ir.ts";
import { MAIN, WORD_BYTES } from "../../../ir/module.ts";
import type { Value } from "../../../ir/operand.ts";
import { builtInModule, textDatum } from "../../built-in.ts";

export const PRINT = "print";
export const READ = "read";
const ARRAY_CELLS = 10_000;

const HELPERS = `
extern _print as _Iprint_pai
extern _println as _Iprintln_pai
extern _readln as _Ireadln_ai
extern _parseInt as _IparseInt_t2ibai
extern _unparseInt as _IunparseInt_aii
extern _fail as _I_fail_pai
${textDatum("_notNumber", "an input is not a whole number")}

private func ${PRINT}(x) as _tac_print {
entry:
  text = call @_unparseInt(x)
  call @_println(text)
  return
}

private func ${READ}() -> 1 as _tac_read {
entry:
  text = call @_readln()
  x = call @_number(text)
  return x
}

private func _number(text) -> 1 as _tac_number {
entry:
  x, ok = call @_parseInt(text)
  br ok != 0, done, wrong
wrong:
  message = @_notNumber + ${WORD_BYTES}
  call @_fail(message)
  jump done
done:
  return x
}

private func _argument(args, k) -> 1 as _tac_argument {
entry:
  count = length args
  br k < count, given, missing
given:
  offset = k * ${WORD_BYTES}
  address = args + offset
  text = load.any [address]
  x = call @_number(text)
  return x
missing:
  return 0
}
`;

interface Surroundings {
  readonly inputs: readonly Value[];
  readonly arrays: ReadonlySet<Value>;
  readonly outputs: readonly (Value | null)[];
  readonly callees: ReadonlySet<string>;
}

function startText({ inputs, arrays, outputs, callees }: Surroundings): string {
  let position = 0;
  const fills = inputs.map(
    (input, k) =>
      `in${k} = ${arrays.has(input) ? `newarray.any ${ARRAY_CELLS}` : `call @_argument(args, ${++position})`}`,
  );
  const results = outputs.length > 0 ? `${outputs.map((_, k) => `out${k}`).join(", ")} = ` : "";
  const isNamed = (output: Value | null): output is Value => output !== null && outputs.length > 1;
  const prints = outputs.flatMap((output, k) => [
    ...(isNamed(output) ? [`name = @_name${k} + ${WORD_BYTES}`, "call @_print(name)"] : []),
    `call @${PRINT}(out${k})`,
  ]);
  return [
    "extern main",
    ...Array.from(callees, (name, k) => `extern ${name} as _tac${k}_${name.replaceAll("'", "_")}`),
    ...outputs.flatMap((output, k) => (isNamed(output) ? textDatum(`_name${k}`, `${output.name} = `) : [])),
    `func _start(args) as ${MAIN} {`,
    "entry:",
    ...fills,
    `${results}call @main(${inputs.map((_, k) => `in${k}`).join(", ")})`,
    ...prints,
    "return",
    "}",
  ].join("\n");
}

/** The module around `main`. Nothing else in it has a place in the source. */
export function withDriver(main: IrFunction, around: Surroundings): IrModule {
  const module = builtInModule(HELPERS + startText(around));
  const externs = module.externs.filter(({ name }) => name !== main.name);
  return { ...module, externs, functions: [main, ...module.functions] };
}
