import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { decodeText, FileError, interfaceFinder, MAX_FILE_BYTES, readSource } from "../../src/files.ts";
import { NODE_FILES } from "../../src/hosts/node/files.ts";

const folder = mkdtempSync(join(tmpdir(), "xi-files-"));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name, content) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

const TEXT = 'f() {\n  g("é漢😀")\n}\n';

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16LE", Buffer.from(TEXT, "utf16le")],
  ["UTF-16BE", Buffer.from(TEXT, "utf16le").swap16()],
  ["UTF-16LE with a mark", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["UTF-16BE with a mark", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
  ["CRLF", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(TEXT.replaceAll("\n", "\r"))],
])("decodes %s", (_, bytes) => {
  expect(decodeText(bytes)).toBe(TEXT);
});

test("a byte that is not UTF-8 is marked, and spoils nothing after it", () => {
  const bytes = Buffer.concat([Buffer.from("// caf\xe9\n", "latin1"), Buffer.from('"é😀"'), Buffer.from([0xf0])]);
  expect(decodeText(bytes)).toBe('// caf\udce9\n"é😀"\udcf0');
});

test.each([
  ["the file is empty", () => write("empty.xi", "")],
  ["this is a folder, not a file", () => folder],
  ["no such file", () => join(folder, "missing.xi")],
  ["this is a binary file, not text", () => write("a.out", Buffer.from("\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0"))],
  ["the file is larger than the limit of 4 MiB", () => write("big.xi", " ".repeat(MAX_FILE_BYTES + 1))],
  ["the file is larger than the limit of 4 MiB", () => "/dev/zero"],
])("refuses with: %s", (reason, make) => {
  const path = make();
  expect(() => readSource(NODE_FILES, path)).toThrow(new FileError(path, reason));
});

test("reads a file of exactly the limit, under an awkward name", () => {
  expect(readSource(NODE_FILES, write("-a 'b' c.xi", " ".repeat(MAX_FILE_BYTES))).text).toHaveLength(MAX_FILE_BYTES);
});

test("a file's name cannot break the error's line", () => {
  expect(() => readSource(NODE_FILES, "a\n\u001b.xi")).toThrow("a\\n\\x{1B}.xi: no such file");
});

test("finds an interface beside the source first, then on the library path", () => {
  write("src/a.ixi", "beside()");
  write("lib/a.ixi", "hidden()");
  write("lib/b.ixi", "library()");
  const find = interfaceFinder(NODE_FILES, join(folder, "src/main.xi"), [join(folder, "none"), join(folder, "lib")]);
  expect(["a", "b", "c"].map((name) => find(`${name}.ixi`)?.text)).toEqual(["beside()", "library()", undefined]);
});
