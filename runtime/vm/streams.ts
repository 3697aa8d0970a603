// A program's input, output and clock. Text is UTF-8 outside and code points inside.
import { isCharacter } from "../../compiler/ir/library.ts";
import { Halt } from "./end.ts";

/** Waits for more input, and gives null or no bytes at its end. */
export type PullInput = () => Uint8Array | null;

const REPLACEMENT = 0xfffd;
const STREAM_BUFFER_BYTES = 1 << 16;

export function codePointOf(cell: bigint): number {
  return isCharacter(cell) ? Number(cell) : REPLACEMENT;
}

export function codePointsOf(text: string): number[] {
  return Array.from(text, (character) => character.codePointAt(0) ?? REPLACEMENT);
}

export function decodeCells(cells: BigInt64Array): string {
  return Array.from(cells, (cell) => String.fromCodePoint(codePointOf(cell))).join("");
}

/** What Bril's `print` shows of a word with this kind of type. A pointer has no fixed form, so it looks as in brili. */
export function printedValue(kind: string, word: bigint): string {
  if (kind === "bool") return String(word !== 0n);
  if (kind === "char") return String.fromCodePoint(codePointOf(word));
  return kind === "int" ? String(word) : "[object Object]";
}

export class Output {
  /** Bytes in the buffer. Setting it back takes captured output back. */
  length = 0;
  private buffer = new Uint8Array(64);
  private flushed = 0;

  /** Without a `sink`, output is captured. */
  constructor(
    private readonly limit: number,
    private readonly sink: ((bytes: Uint8Array) => void) | undefined,
  ) {}

  write(code: number): void {
    if (code < 0x80) {
      this.put(code);
      return;
    }
    const following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    this.put(((0xff80 >> following) & 0xff) | (code >> (6 * following)));
    for (let k = following - 1; k >= 0; k--) this.put(0x80 | ((code >> (6 * k)) & 0x3f));
  }

  writeText(text: string): void {
    for (const code of codePointsOf(text)) this.write(code);
  }

  flush(): void {
    if (!this.sink || this.length === 0) return;
    const bytes = this.captured();
    this.flushed += this.length;
    this.length = 0;
    this.sink(bytes);
  }

  captured(): Uint8Array {
    return this.buffer.slice(0, this.length);
  }

  private put(byte: number): void {
    if (this.flushed + this.length >= this.limit) throw new Halt({ kind: "limit", limit: "output" });
    if (this.length === this.buffer.length) this.makeRoom();
    this.buffer[this.length++] = byte;
  }

  private makeRoom(): void {
    if (this.sink && this.length >= STREAM_BUFFER_BYTES) {
      this.flush();
      return;
    }
    const grown = new Uint8Array(2 * this.length);
    grown.set(this.buffer);
    this.buffer = grown;
  }
}

interface InputPosition {
  readonly chunk: number;
  readonly offset: number;
  readonly sawEof: boolean;
}

export class Input {
  sawEof = false;
  private chunks: string[] = [];
  private chunk = 0;
  private offset = 0;
  private exhausted = false;
  private decoder: InstanceType<typeof TextDecoder> | null = null;

  /** Only a `replayable` input keeps what was read, and so can `seek`. */
  constructor(
    private readonly pull: PullInput,
    private readonly replayable: boolean,
  ) {}

  /** The next code point, or -1 at the end. */
  read(): number {
    for (;;) {
      if (this.chunk === this.chunks.length && !this.refill()) {
        this.sawEof = true;
        return -1;
      }
      const code = this.chunks[this.chunk].codePointAt(this.offset);
      if (code !== undefined) {
        this.offset += code > 0xffff ? 2 : 1;
        return code;
      }
      if (this.replayable) this.chunk++;
      else this.chunks = [];
      this.offset = 0;
    }
  }

  position(): InputPosition {
    return { chunk: this.chunk, offset: this.offset, sawEof: this.sawEof };
  }

  seek(position: InputPosition): void {
    ({ chunk: this.chunk, offset: this.offset, sawEof: this.sawEof } = position);
  }

  private refill(): boolean {
    if (this.exhausted) return false;
    const bytes = this.pull() ?? new Uint8Array();
    this.exhausted = bytes.length === 0;
    this.decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
    this.chunks.push(this.decoder.decode(bytes, { stream: !this.exhausted }));
    return true;
  }
}

export class ProgramClock {
  /** How often it was read. If it is `replayable`, setting this back makes it give the same times again. */
  readings = 0;
  private readonly recorded: number[] = [];

  constructor(
    private readonly now: () => number,
    private readonly replayable: boolean,
  ) {}

  microseconds(): number {
    const time = this.recorded[this.readings] ?? Math.floor(1000 * this.now());
    if (this.replayable) this.recorded[this.readings++] = time;
    return time;
  }
}
