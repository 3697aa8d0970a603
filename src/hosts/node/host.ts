// The host of the command line. What only some commands need is loaded when it is first used, so that `check` starts quickly.
import { setImmediate } from "node:timers/promises";
import type { Host } from "../../host.ts";
import { NODE_FILES } from "./files.ts";
import { HEAP_BYTES, requireRoom } from "./heap.ts";
import { NODE_STORE } from "./store.ts";

export const NODE_HOST: Host = {
  files: NODE_FILES,
  store: NODE_STORE,
  clock: { now: () => performance.timeOrigin + performance.now(), pause: () => setImmediate() },
  heapBytes: HEAP_BYTES,
  requireRoom,
  showsStacks: Boolean(process.env.XI_TRACE),
  sha256: (text, encoding) =>
    process.getBuiltinModule("node:crypto").createHash("sha256").update(text).digest(encoding),
  runNative: async (request, signal) =>
    (await import("../../../runtime/toolchain/run-native.ts")).runNative(request, signal),
  runFilter: async (...request) => (await import("./filter.ts")).runFilter(...request),
  loadPlugin: async (path, others) => (await import("./plugins/load.ts")).loadPlugin(path, others),
};
