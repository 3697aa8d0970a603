// Finds another compiler's symbol for a function, a method or a global.
import { demangle, mangle, mangleGlobal } from "../../compiler/ir/mangle.ts";
import type { Type } from "../../compiler/ir/source-type.ts";

export class Symbols {
  private readonly functions: ReadonlyMap<string, string>;

  constructor(
    private readonly code: readonly string[],
    private readonly data: readonly string[],
  ) {
    this.functions = new Map(code.map((symbol) => [normalized(symbol), symbol]));
  }

  function(linkName: string): string | undefined {
    return this.code.includes(linkName) ? linkName : this.functions.get(normalized(linkName));
  }

  /** The ABI leaves the symbol free. Most have the class, the method, and perhaps its mangled types. */
  method(className: string, name: string): string | undefined {
    const spelled = (word: string): string => word.replaceAll("_", "__?").replaceAll("'", "_p");
    const pattern = new RegExp(`^[_.$]*(?:I_*)?(?:m_+|method_+)?${spelled(className)}[_.$]+${spelled(name)}(_\\w+)?$`);
    return onlyOne(this.code, (symbol) => {
      const match = pattern.exec(symbol);
      return match !== null && (match[1] === undefined || demangle(`_If${match[1]}`)?.name === "f");
    });
  }

  /** Only OXi's ABI names globals. Otherwise `x` is sought as `x`, `_x`, `g_x`, `_global_x` and the like. */
  global(name: string, type: Type): string | undefined {
    const prefix = /^[_.$]*(?:(?:I_g|g|global|xi)[_.$]+)?$/i;
    return (
      this.data.find((symbol) => symbol === mangleGlobal(name, type)) ??
      onlyOne(this.data, (symbol) => symbol.endsWith(name) && prefix.test(symbol.slice(0, -name.length)))
    );
  }
}

/** Students do not always double the underscores in a name. */
function normalized(symbol: string): string {
  const signature = demangle(symbol);
  return signature ? mangle(signature) : symbol;
}

function onlyOne(symbols: readonly string[], fits: (symbol: string) => boolean): string | undefined {
  const found = symbols.filter(fits);
  return found.length === 1 ? found[0] : undefined;
}
