// The host of the command line. The toolchain and the plug-in loader are imported when they are first used.
import { createHash } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import { getHeapStatistics } from "node:v8";
import type { Host } from "../../host.ts";
import { NODE_FILES } from "./files.ts";
import { NODE_STORE } from "./store.ts";

export const NODE_HOST: Host = {
  files: NODE_FILES,
  store: NODE_STORE,
  clock: { now: () => performance.timeOrigin + performance.now(), pause: () => setImmediate() },
  heapBytes: getHeapStatistics().heap_size_limit,
  showsStacks: Boolean(process.env.XI_TRACE),
  sha256: (text, encoding) => createHash("sha256").update(text).digest(encoding),
  runNative: async (request, signal) =>
    (await import("../../../runtime/toolchain/run-native.ts")).runNative(request, signal),
  loadPlugin: async (path, others) => (await import("./plugins/load.ts")).loadPlugin(path, others),
};
