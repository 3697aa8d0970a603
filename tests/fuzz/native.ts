// Runs native code. Linking costs more than all else in a case, so many programs share one binary, which forks for each.

import { MAIN } from "../../compiler/ir/module.ts";
import type { Platform } from "../../compiler/machine/target/target.ts";
import { PLATFORMS } from "../../compiler/targets/index.ts";
import { SYSTEMS } from "../../compiler/targets/systems.ts";
import { LinkError } from "../../runtime/errors.ts";
import type { Abi, NativeResult } from "../../runtime/native.ts";
import { isHost } from "../../runtime/toolchain/platform.ts";
import { runNative } from "../../runtime/toolchain/run-native.ts";

export interface Build {
  readonly culprit: string;
  readonly platform: Platform;
  readonly abi: Abi;
  readonly inputs: readonly { readonly text: string; readonly extension: ".s" | ".c" | ".ll" }[];
}

const TRAP_STATUS = 3;
const LIMITS = { milliseconds: 60_000, outputBytes: 1 << 26 };

export function hostPlatform(): Platform | null {
  return PLATFORMS.find(isHost) ?? null;
}

/** Builds can share a binary if this is the same for them. */
export function batchOf({ platform, abi, inputs }: Build): string {
  return `${platform.name} ${abi} ${inputs[0].extension}`;
}

/** Code that does not link counts as a crash. Throws `MissingToolError`. */
export async function runAlone({ platform, abi, inputs }: Build): Promise<NativeResult> {
  const io = { stdin: new Uint8Array() };
  try {
    return await runNative({ platform, abi, inputs, programName: "fuzz.xi", args: [], io, limits: LIMITS });
  } catch (error) {
    if (error instanceof LinkError) return { stdout: new Uint8Array(), end: { kind: "crash", detail: error.message } };
    throw error;
  }
}

export async function runTogether(builds: readonly Build[]): Promise<NativeResult[]> {
  if (builds.length > 1 && builds[0].inputs[0].extension === ".s") {
    const programs = builds.map(renamed);
    const driver = { text: driverFor(builds.length, builds[0].abi), extension: ".c" } as const;
    const { stdout, end } = await runAlone({ ...builds[0], inputs: [...programs, driver] });
    const fields = Buffer.from(stdout).toString().split("\0");
    if (end.kind === "exit" && fields.length === 2 * builds.length + 1)
      return builds.map((_, i) => resultOf(fields[2 * i], Number(fields[2 * i + 1])));
  }
  // Where one of them spoils the binary for all, this finds which.
  const results: NativeResult[] = [];
  for (const build of builds) results.push(await runAlone(build));
  return results;
}

/** An initializer of globals may print or trap, so the driver calls it, through a word that is 0 if there is none. */
function renamed({ platform, inputs: [input] }: Build, i: number): Build["inputs"][number] {
  const { sections, symbolPrefix } = SYSTEMS.filter(({ os }) => os === platform.os)[0].format;
  const word = `.data\n.p2align 3\n.globl ${symbolPrefix}initializer_${i}\n${symbolPrefix}initializer_${i}:`;
  const text = input.text.replaceAll(MAIN, `program_${i}`);
  const has = text.includes(sections.initializers);
  return { ...input, text: has ? text.replace(sections.initializers, word) : `${text}\n${word}\n.quad 0\n` };
}

/** A trap's words are the last line. */
function resultOf(text: string, status: number): NativeResult {
  if (status === 0) return { stdout: Buffer.from(text), end: { kind: "exit" } };
  if (status !== TRAP_STATUS) return { stdout: Buffer.from(text), end: { kind: "crash", detail: `status ${status}` } };
  const cut = text.lastIndexOf("\n", text.length - 2) + 1;
  return { stdout: Buffer.from(text.slice(0, cut)), end: { kind: "trap", words: text.slice(cut) } };
}

/** Stands in for Xi's `main`. After each program's output, it prints its exit status between two NULs. */
function driverFor(count: number, abi: Abi): string {
  const convention = abi === "win64" ? "__attribute__((ms_abi))" : "";
  const all = (stem: string): string => Array.from({ length: count }, (_, i) => `${stem}_${i}`).join(", ");
  return `
    #include <stdio.h>
    #include <sys/resource.h>
    #include <sys/wait.h>
    #include <unistd.h>
    typedef ${convention} void program(void *args);
    typedef void (*initializer)(void);
    extern program ${all("program")};
    extern initializer ${all("initializer")};
    static program *const programs[] = {${all("program")}};
    static initializer *const initializers[] = {${all("&initializer")}};
    ${convention} void ${MAIN}(void *args) {
      for (int i = 0; i < ${count}; i++) {
        if (fork() == 0) {
          setrlimit(RLIMIT_CPU, &(struct rlimit){2, 2});
          dup2(STDOUT_FILENO, STDERR_FILENO);
          if (*initializers[i]) (*initializers[i])();
          programs[i](args);
          _exit(fflush(stdout));
        }
        int status = -1;
        wait(&status);
        printf("%c%d%c", 0, WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), 0);
        fflush(stdout);
      }
    }`;
}
