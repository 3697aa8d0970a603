// C programs that stand in for compiled Xi.

import type { LinkInput, NativeRequest } from "../../runtime/native.ts";
import { runNative } from "../../runtime/toolchain/run-native.ts";
import { platformOf } from "../support/machine.ts";

export const [X86, ARM] = ["x86-64", "aarch64"].map((target) => platformOf({ target }));
export const [HOST, FOREIGN] = process.arch === "arm64" ? [ARM, X86] : [X86, ARM];

const PRELUDE = `
typedef long I, *A;
A _I_alloc_i(I), _I_allocFlat_i(I), _IunparseInt_aii(I), _Ireadln_ai(void), _IgetTimestamp_ai(void);
I _Igetchar_i(void), _Ieof_b(void), _ItimestampDifference_iaiai(A, A);
void _Iprint_pai(A), _Iprintln_pai(A), _Iassert_pb(I), _IparseInt_t2ibai(I *, A), _I_fail_pai(A);
void _I_outOfBounds_p(void), _I_divisionByZero_p(void);
#define show(n) _Iprintln_pai(_IunparseInt_aii(n))
#define ARRAY(...) ((I[]){sizeof((I[]){__VA_ARGS__}) / 8, __VA_ARGS__} + 1)
`;

export const c = (text: string): LinkInput => ({ text, extension: ".c" });

export const main = (body: string, before = "") => c(`${PRELUDE}${before}\nvoid _Imain_paai(A *args) { ${body} }`);

export const stdin = (data: string | number[]) => ({ io: { stdin: Buffer.from(data) } });

export const request = (...inputs: LinkInput[]): NativeRequest => ({
  platform: HOST,
  abi: "2011",
  inputs,
  programName: "test",
  args: [],
  ...stdin(""),
});

export async function run(input: LinkInput, options: Partial<NativeRequest> = {}, signal?: AbortSignal) {
  const { stdout, end } = await runNative({ ...request(input), ...options }, signal);
  return { stdout: Buffer.from(stdout).toString(), end };
}

export const printed = (...lines: unknown[]) => ({ stdout: `${lines.join("\n")}\n`, end: { kind: "exit" } });

export const trapped = (words: string, stdout = "") => ({ stdout, end: { kind: "trap", words } });
