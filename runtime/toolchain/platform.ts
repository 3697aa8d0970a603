/** What the toolchain needs to know of a target. */
export interface Platform {
  readonly name: string;
  /** `process.arch` on a host that runs the target's code itself. */
  readonly nodeArch: "x64" | "arm64";
  /** The tools that any other host needs, and the Debian packages that hold them. */
  readonly crossCompiler: string;
  readonly emulator: string;
  readonly debianPackages: readonly string[];
}

export type Abi = "2011" | "2019" | "win64";

export function isHost(platform: Platform): boolean {
  return process.platform === "linux" && process.arch === platform.nodeArch;
}

/** A cross compiler is named for its triple, as in aarch64-linux-gnu-gcc. */
export function tripleOf(platform: Platform): string {
  return platform.crossCompiler.replace(/-[^-]+$/, "");
}
