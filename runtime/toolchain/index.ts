export { writeAtomically } from "./atomic-write.ts";
export { diagnose, type Finding } from "./diagnose.ts";
export { InterruptedError, LinkError, MissingToolError, WriteError } from "./errors.ts";
export { type LinkInput, type LinkRequest, link } from "./link.ts";
export type { Abi, Platform } from "./platform.ts";
export { type NativeRequest, runNative } from "./run-native.ts";
export type { NativeEnd, NativeLimits, NativeResult } from "./supervise.ts";
