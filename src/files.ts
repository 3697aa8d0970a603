/** The one place that reads the user's files, whatever editor or system wrote them. */

import { isUtf8 } from "node:buffer";
import { closeSync, existsSync, fstatSync, openSync, readSync } from "node:fs";
import { dirname, join } from "node:path";
import { UserError } from "../compiler/core/errors.ts";
import type { InterfaceFinder, Source } from "../compiler/core/source.ts";
import { printable } from "../tui/views/text/printable.ts";

export const MAX_FILE_BYTES = 4 * 1024 * 1024;

const TOO_LARGE = "the file is larger than the limit of 4 MiB";
const BINARY = "this is a binary file, not text";
const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: "this is a folder, not a file",
  EACCES: "no permission to read the file",
  EPERM: "no permission to read the file",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "the name is too long",
  ERR_INVALID_ARG_VALUE: "this is not a valid file name",
};

/** A file cannot be used at all. The message is one line, `PATH: reason`, and safe to print. */
export class FileError extends UserError {
  constructor(
    readonly path: string,
    readonly reason: string,
  ) {
    super(`${printable(path)}: ${reason}`);
  }
}

export function readSource(path: string): Source {
  const text = decodeText(readBytes(path), path);
  if (text === "") throw new FileError(path, "the file is empty");
  return { path, text };
}

/** Looks for `NAME.ixi` beside the source, then in each library folder. One that cannot be read is a FileError. */
export function interfaceFinder(sourcePath: string, libpaths: readonly string[] = []): InterfaceFinder {
  const folders = [dirname(sourcePath), ...libpaths];
  return (name: string): Source | null => {
    const path = folders.map((folder) => join(folder, `${name}.ixi`)).find((candidate) => existsSync(candidate));
    return path === undefined ? null : readSource(path);
  };
}

/**
 * Decodes UTF-8 or UTF-16, drops a byte-order mark, and ends every line in "\n". A byte that is not UTF-8 becomes the
 * lone surrogate U+DC00 plus the byte (as in Python's PEP 383): a comment may hold one, and the lexer refuses it
 * anywhere else. `path` only names the file in an error.
 */
export function decodeText(bytes: Uint8Array, path = "input"): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const order = utf16Order(buffer);
  const text = order ? decodeUtf16(buffer, order, path) : decodeUtf8(buffer);
  if (looksBinary(text)) throw new FileError(path, BINARY);
  return text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
}

function readBytes(path: string): Uint8Array {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    if (fstatSync(descriptor).size > MAX_FILE_BYTES) throw new FileError(path, TOO_LARGE);
    // A pipe or device tells no size and may never end, so reading stops one byte past the limit.
    const buffer = Buffer.allocUnsafe(MAX_FILE_BYTES + 1);
    for (let length = 0; length < buffer.length; ) {
      const added = readSync(descriptor, buffer, length, buffer.length - length, null);
      if (added === 0) return buffer.subarray(0, length);
      length += added;
    }
    throw new FileError(path, TOO_LARGE);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw code === undefined ? error : new FileError(path, REASONS[code] ?? `the file cannot be read (${code})`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Without a mark, UTF-16 shows by its ASCII characters, whose zero bytes all fall on one side. */
function utf16Order(bytes: Buffer): "little" | "big" | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "little";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "big";
  if (!bytes.includes(0)) return null;
  const zeros = [0, 0];
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === 0) zeros[at % 2]++;
  const [even, odd] = zeros;
  if (Math.abs(even - odd) < bytes.length / 8) return null;
  return odd > even ? "little" : "big";
}

function decodeUtf16(bytes: Buffer, order: "little" | "big", path: string): string {
  if (bytes.length % 2 === 1) throw new FileError(path, "this is a binary file, or UTF-16 that was cut short");
  return (order === "big" ? Buffer.from(bytes).swap16() : bytes).toString("utf16le");
}

function decodeUtf8(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString("utf8");
  const pieces: string[] = [];
  let decoded = 0;
  for (let at = 0; at < bytes.length; ) {
    const lead = bytes[at];
    const length = lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (lead < 0x80 || (length > 1 && isUtf8(bytes.subarray(at, at + length)))) at += length;
    else {
      pieces.push(bytes.toString("utf8", decoded, at), String.fromCharCode(0xdc00 + lead));
      decoded = ++at;
    }
  }
  return pieces.join("") + bytes.toString("utf8", decoded);
}

/** Text holds no NUL, and few other control characters; random bytes have one in ten. */
function looksBinary(text: string): boolean {
  if (text.includes("\0")) return true;
  const sample = [...text.slice(0, 4096)];
  const controls = sample.filter((character) => character < " " && !/\s/.test(character)).length;
  return controls > Math.max(4, sample.length / 16);
}
