// Loads the program, which is one script, with the bytecode that the build left for it. Most of a short run would
// otherwise go to parsing and compiling JavaScript. Without fitting bytecode, the program only starts more slowly.
import "./require-node.mjs";
import * as modules from "../src/hosts/node/modules.ts";

// An `import` of these would also load all that they load lazily.
const { readFileSync, writeFileSync } = process.getBuiltinModule("node:fs");
const { Script } = process.getBuiltinModule("node:vm");
const { crc32 } = process.getBuiltinModule("node:zlib");

// Loading takes time by the byte, so these two commands have a script without the others.
const name = ["build", "check"].includes(process.argv[2]) ? "compiler" : "program";
const SCRIPT = new URL(`${name}.js`, import.meta.url);
const CACHE = new URL(`${name}-${process.version}.cache`, import.meta.url);
const CHECKSUM_BYTES = 4;
/** These take milliseconds to load, and most runs never call them. */
const LOADED_ON_USE = ["node:child_process", "node:crypto"];

const text = readFileSync(SCRIPT);

/** V8 checks its version and flags, but of the script only the length, and it crashes on damaged bytecode. */
function checksumOf(bytecode) {
  return crc32(bytecode, crc32(text, crc32(`${process.platform} ${process.arch} ${process.versions.v8}`)));
}

function cachedBytecode() {
  try {
    const cache = readFileSync(CACHE);
    const bytecode = cache.subarray(CHECKSUM_BYTES);
    return cache.readUInt32LE() === checksumOf(bytecode) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

/** All else is in the bundle. */
function requireBuiltin(id) {
  if (!LOADED_ON_USE.includes(id)) return process.getBuiltinModule(id);
  return new Proxy({}, { get: (_, key) => process.getBuiltinModule(id)[key] });
}

// The name goes into the cache, which may be packed, so it has no path of this machine.
const script = new Script(text.toString(), { filename: `xi-repl/dist/${name}.js`, cachedData: cachedBytecode() });

export const isCached = script.cachedDataRejected === false;

/** What scripts/program.mjs exports. */
export const program = script.runInThisContext()(requireBuiltin, SCRIPT.href, modules);

/** Saves the bytecode of every function that has run so far. */
export function writeCache() {
  const [checksum, bytecode] = [Buffer.alloc(CHECKSUM_BYTES), script.createCachedData()];
  checksum.writeUInt32LE(checksumOf(bytecode));
  writeFileSync(CACHE, Buffer.concat([checksum, bytecode]));
}
