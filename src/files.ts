// Reads the user's texts, whatever editor or system wrote them.
import { dirname, join, sep } from "node:path";
import { UserError } from "../compiler/core/errors.ts";
import type { InterfaceFinder, Source } from "../compiler/core/source.ts";
import { printable } from "../tui/views/text/printable.ts";
import { sameBytes, utf8Bytes, utf8Text } from "./bytes.ts";
import type { Files } from "./host.ts";

export const MAX_FILE_BYTES = 4 * 1024 * 1024;
/** Of a program's input, where all of it must be held. */
export const MAX_INPUT_BYTES = 2 ** 28;

const REPLACEMENT = "\ufffd";
const REPLACEMENT_BYTES = utf8Bytes(REPLACEMENT);
const BINARY = "this is a binary file, not text";
/** A file cannot be used at all. The message is one line, `PATH: reason`, and safe to print. */
export class FileError extends UserError {
  constructor(
    readonly path: string,
    readonly reason: string,
  ) {
    super(`${printable(path)}: ${reason}`);
  }
}

export function readSource(files: Files, path: string): Source {
  const text = decodeText(files.read(path, MAX_FILE_BYTES), path);
  if (text === "") throw new FileError(path, "the file is empty");
  return { path, text };
}

/** With `/` between its parts, which Windows takes too. */
export function slashed(path: string): string {
  return path.replaceAll(sep, "/");
}

export function linesOf(text: string): string[] {
  return text.replace(/\n$/, "").split("\n");
}

/** Looks for an interface beside the source, then in each library folder. One that cannot be read is a FileError. */
export function interfaceFinder(files: Files, sourcePath: string, libpaths: readonly string[] = []): InterfaceFinder {
  const folders = [dirname(sourcePath), ...libpaths];
  return (fileName: string): Source | null => {
    const path = folders.map((folder) => join(folder, fileName)).find((candidate) => files.kindOf(candidate));
    return path === undefined ? null : readSource(files, path);
  };
}

/**
 * Decodes UTF-8 or UTF-16, drops a byte-order mark, and ends every line in "\n". A byte that is not UTF-8 becomes the
 * lone surrogate U+DC00 plus the byte (as in Python's PEP 383): a comment may hold one, and the lexer refuses it
 * anywhere else. `path` only names the file in an error.
 */
export function decodeText(bytes: Uint8Array, path = "input"): string {
  const order = utf16Order(bytes);
  const text = order ? decodeUtf16(bytes, order, path) : decodeUtf8(bytes);
  if (looksBinary(text)) throw new FileError(path, BINARY);
  return text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
}

/** Without a mark, UTF-16 shows by its ASCII characters, whose zero bytes all fall on one side. */
function utf16Order(bytes: Uint8Array): "little" | "big" | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "little";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "big";
  if (!bytes.includes(0)) return null;
  const zeros = [0, 0];
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === 0) zeros[at % 2]++;
  const [even, odd] = zeros;
  if (Math.abs(even - odd) < bytes.length / 8) return null;
  return odd > even ? "little" : "big";
}

function decodeUtf16(bytes: Uint8Array, order: "little" | "big", path: string): string {
  if (bytes.length % 2 === 1) throw new FileError(path, "this is a binary file, or UTF-16 that was cut short");
  // TextDecoder would hide a lone surrogate, which the lexer names.
  const units = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const unitAt = (_: unknown, k: number): string => String.fromCharCode(units.getUint16(2 * k, order === "little"));
  return Array.from({ length: bytes.length / 2 }, unitAt).join("");
}

function decodeUtf8(bytes: Uint8Array): string {
  const text = utf8Text(bytes);
  if (!text.includes(REPLACEMENT)) return text;
  const pieces: string[] = [];
  for (let at = 0; at < bytes.length; ) {
    const lead = bytes[at];
    const length = lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    const sequence = bytes.subarray(at, at + length);
    const character = lead < 0x80 ? String.fromCharCode(lead) : utf8Text(sequence);
    const isValid = !character.includes(REPLACEMENT) || sameBytes(sequence, REPLACEMENT_BYTES);
    pieces.push(isValid ? character : String.fromCharCode(0xdc00 + lead));
    at += isValid ? length : 1;
  }
  return pieces.join("");
}

/** Text holds no NUL, and few other control characters; random bytes have one in ten. */
function looksBinary(text: string): boolean {
  if (text.includes("\0")) return true;
  const sample = [...text.slice(0, 4096)];
  const controls = sample.filter((character) => character < " " && !/\s/.test(character)).length;
  return controls > Math.max(4, sample.length / 16);
}
