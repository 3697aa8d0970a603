// What an assembly file says differently for each kind of object file, whatever the processor.

/** Other files see an `exported` symbol. A `weak` one gives way to another definition of its name. */
export type Linkage = "private" | "exported" | "weak";

export interface ObjectFormat {
  readonly name: "ELF" | "Mach-O";
  /** Goes before a name as C spells it. */
  readonly symbolPrefix: string;
  /** Starts a label that stays out of the object file. */
  readonly labelPrefix: string;
  /** The directives before a symbol's label, and those after its contents. */
  begin(symbol: string, kind: "function" | "object", linkage: Linkage): string[];
  end(symbol: string): string[];
  /** The directive that starts each section. */
  readonly sections: {
    readonly constants: string;
    /** Constants that the loader must relocate. */
    readonly addresses: string;
    readonly emptyArray: string;
    /** The addresses of functions to call before `main`. */
    readonly initializers: string;
  };
  readonly footer: readonly string[];
}
