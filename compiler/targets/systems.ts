// The operating systems that code can be made for.
import type { ObjectFormat } from "../machine/target/object-format.ts";
import type { Os, Platform } from "../machine/target/target.ts";

export interface System {
  readonly os: Os;
  readonly summary: string;
  readonly format: ObjectFormat;
  /** What follows the architecture in LLVM's name for a platform. */
  readonly tripleEnding: string;
}

const ELF: ObjectFormat = {
  name: "ELF",
  symbolPrefix: "",
  labelPrefix: ".L",
  begin: (symbol, kind, linkage) => [
    ...{ private: [], exported: [`.globl ${symbol}`], weak: [`.weak ${symbol}`] }[linkage],
    `.type ${symbol}, %${kind}`,
  ],
  end: (symbol) => [`.size ${symbol}, . - ${symbol}`],
  sections: {
    constants: ".section .rodata",
    addresses: '.section .data.rel.ro, "aw"',
    emptyArray: ".section .rodata",
    initializers: '.section .init_array, "aw"',
  },
  footer: ['.section .note.GNU-stack, "", %progbits'],
};

const MACH_O: ObjectFormat = {
  name: "Mach-O",
  symbolPrefix: "_",
  labelPrefix: "L",
  begin: (symbol, _, linkage) =>
    ({
      private: [],
      exported: [`.globl ${symbol}`],
      // Code may address a weak symbol directly only if no shared library can replace it.
      weak: [`.private_extern ${symbol}`, `.weak_definition ${symbol}`],
    })[linkage],
  end: () => [],
  sections: {
    constants: ".section __TEXT,__const",
    addresses: ".section __DATA,__const",
    // The linker cuts a section at its symbols. Among nothing but zeros, the array's length is right wherever it lands.
    emptyArray: ".section __TEXT,__xi_empty,regular,no_dead_strip",
    initializers: ".section __DATA,__mod_init_func,mod_init_funcs",
  },
  footer: [],
};

export const SYSTEMS: readonly System[] = [
  { os: "linux", summary: "ELF objects, for glibc or musl", format: ELF, tripleEnding: "pc-linux-gnu" },
  {
    os: "macos",
    summary: "Mach-O objects, and Apple's conventions, for macOS 11 or later",
    format: MACH_O,
    tripleEnding: "apple-macos11",
  },
];

export function platformOf(processor: Omit<Platform, "os" | "triple">, { os, tripleEnding }: System): Platform {
  return { ...processor, os, triple: `${processor.architecture}-${tripleEnding}` };
}
