// Reads the header and the symbols of an ELF file.

export interface ElfSymbol {
  readonly name: string;
  readonly address: number;
  /** 0 for a plain label. */
  readonly size: number;
  readonly kind: "code" | "data" | "undefined";
}

export interface Elf {
  readonly kind: "object" | "executable" | "other";
  /** The processor, in the words of `process.arch`. */
  readonly nodeArch: string;
  readonly entry: number;
  /** It is started by the dynamic loader. */
  readonly isDynamic: boolean;
  readonly symbols: readonly ElfSymbol[];
}

const ARCHITECTURES: Readonly<Record<number, string>> = { 3: "ia32", 40: "arm", 62: "x64", 183: "arm64", 243: "riscv" };
const [ET_REL, ET_EXEC, ET_DYN, PT_INTERP, SHT_SYMTAB, SHF_EXECINSTR, SYMBOL_BYTES] = [1, 2, 3, 3, 2, 4, 24];

export function isElf(bytes: Uint8Array): boolean {
  return Buffer.from(bytes.subarray(0, 4)).toString("latin1") === "\x7fELF";
}

/** Null if the file is cut short or damaged. */
export function readElf(bytes: Uint8Array): Elf | null {
  try {
    return parse(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  } catch (error) {
    if (error instanceof RangeError) return null;
    throw error;
  }
}

function parse(file: Buffer): Elf {
  const half = (at: number): number => file.readUInt16LE(at);
  const word = (at: number): number => file.readUInt32LE(at);
  const long = (at: number): number => Number(file.readBigUInt64LE(at));
  const table = (start: number, size: number, count: number): number[] => {
    if (count > 0) file.readUInt8(start + size * count - 1);
    return Array.from({ length: count }, (_, k) => start + size * k);
  };
  const [type, machine] = [half(16), half(18)];
  const nodeArch = ARCHITECTURES[machine] ?? `ELF machine ${machine}`;
  const is64BitLittleEndian = file[4] === 2 && file[5] === 1;
  if (!is64BitLittleEndian) return { kind: "other", nodeArch, entry: 0, isDynamic: false, symbols: [] };

  const entry = long(24);
  const isDynamic = table(long(32), half(54), half(56)).some((segment) => word(segment) === PT_INTERP);
  const sections = table(long(40), half(58), half(60));
  const symbols = sections
    .filter((section) => word(section + 4) === SHT_SYMTAB)
    .flatMap((section) => {
      const names = long((sections[word(section + 40)] ?? -1) + 24);
      return table(long(section + 24), SYMBOL_BYTES, long(section + 32) / SYMBOL_BYTES).flatMap((at): ElfSymbol[] => {
        const [start, index] = [names + word(at), half(at + 6)];
        const name = file.toString("utf8", start, file.indexOf(0, start));
        if (name === "" || index >= sections.length) return [];
        const kind = index === 0 ? "undefined" : long(sections[index] + 8) & SHF_EXECINSTR ? "code" : "data";
        return [{ name, address: long(at + 8), size: long(at + 16), kind }];
      });
    });
  // A shared library has the same type as a position-independent executable.
  const runs = type === ET_EXEC || (type === ET_DYN && (isDynamic || entry !== 0));
  return { kind: type === ET_REL ? "object" : runs ? "executable" : "other", nodeArch, entry, isDynamic, symbols };
}
