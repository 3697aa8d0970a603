// Runs code for macOS on Linux. It is assembled and linked as Mach-O, by LLVM's tools. The image then goes whole into a
// Linux program, which does what macOS's loader would, and lends it the run-time library.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { findExecutable } from "../../runtime/toolchain/tools.ts";
import { folderWith } from "./cli.ts";
import { platformOf, runInputs } from "./machine.ts";

/** Debian's has its version in its name. */
const LD64 = findExecutable("ld64.lld") ? "ld64.lld" : "ld64.lld-14";
export const MACH_O_TOOLS = ["clang", LD64, "llvm-objdump"];

const APPLE_NAMES = { x64: "x86_64", arm64: "arm64" };

/** Returns the path of an object file. Any warning is an error. */
function assemble(file, { nodeArch }, folder, ...options) {
  const object = join(folder, `${crypto.randomUUID()}.o`);
  const target = `${APPLE_NAMES[nodeArch]}-apple-macos11`;
  execFileSync("clang", ["-target", target, "-Werror", "-Wa,--fatal-warnings", ...options, "-c", file, "-o", object]);
  return object;
}

function ld64({ nodeArch }, ...args) {
  const platform = ["-arch", APPLE_NAMES[nodeArch], "-platform_version", "macos", "11.0", "11.0"];
  execFileSync(LD64, [...platform, "-fatal_warnings", ...args]);
}

function loaderFor(image) {
  const dump = (option) => execFileSync("llvm-objdump", ["--macho", option, image], { encoding: "utf8" });
  const rows = (text, pattern) => [...text.matchAll(pattern)].map((match) => match.slice(1));
  const rebases = rows(dump("--rebase"), /^\S+ +(\S+) +(0x\w+) +pointer/gm);
  const binds = rows(dump("--bind") + dump("--lazy-bind"), /^\S+ +\S+ +(0x\w+) .* _(\S+)$/gm);
  const [[main]] = rows(dump("--exports-trie"), /^(0x\w+) +__Imain_paai/gm);
  const initializers = rebases.filter(([section]) => section === "__mod_init_func");
  return `
    #include <sys/mman.h>
    __asm__(".data\\n.p2align 16\\nimage: .incbin \\"${image}\\"\\nimage_end:\\n.text");
    extern char image[] __attribute__((visibility("hidden"))), image_end[] __attribute__((visibility("hidden")));
    ${binds.map(([, name], i) => `void import_${i}(void) __asm__("${name}");`).join("\n")}
    #define AT(address) (*(char **)(image + (address)))
    void _Imain_paai(void *args) {
      mprotect(image, image_end - image, PROT_READ | PROT_WRITE | PROT_EXEC);
      ${rebases.map(([, address]) => `AT(${address}) += (long)image;`).join("\n")}
      ${binds.map(([address], i) => `AT(${address}) = (char *)import_${i};`).join("\n")}
      ${initializers.map(([, address]) => `((void (*)(void))AT(${address}))();`).join("\n")}
      ((void (*)(void *))(image + ${main}))(args);
    }`;
}

/** `inputs` are texts for the platform, each with its extension. `others` are linked into the Linux program. */
export function runMachO(platform, abi, inputs, ...others) {
  const folder = folderWith();
  const objects = inputs.map(({ text, extension }, i) => {
    writeFileSync(join(folder, i + extension), text);
    const options = extension === ".s" ? [] : ["-O1", "-fno-stack-protector", "-Wno-override-module"];
    return assemble(join(folder, i + extension), platform, folder, ...options);
  });
  const image = join(folder, "image");
  ld64(platform, "-dylib", "-dead_strip", "-undefined", "dynamic_lookup", ...objects, "-o", image);
  const loader = { text: loaderFor(image), extension: ".c" };
  return runInputs(platformOf({ target: platform.name }), abi, [loader, ...others]);
}
