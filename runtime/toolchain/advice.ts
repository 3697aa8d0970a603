// How to get a missing tool, on this system.
import { readFileSync } from "node:fs";
import type { Platform } from "../../compiler/machine/target/target.ts";
import { hostOs, isHost } from "./platform.ts";

export type Need = "compiler" | "collector" | "emulator" | "clang" | "debugger";

interface Distribution {
  readonly install: string;
  readonly packages: (platform: Platform) => Readonly<Record<Need, string>> & { readonly crossCompiler?: string };
}

const USUAL = { clang: "clang", debugger: "gdb", emulator: "qemu-user" };
const DEBIAN_ARCHITECTURES = { x64: "amd64", arm64: "arm64" };

/** By the ID that /etc/os-release gives. */
const DISTRIBUTIONS: Readonly<Record<string, Distribution>> = {
  debian: {
    install: "sudo apt install",
    packages: ({ architecture, nodeArch }) => ({
      ...USUAL,
      compiler: "gcc libc6-dev",
      collector: "libgc-dev",
      crossCompiler: `gcc-${architecture.replace("_", "-")}-linux-gnu libc6-dev-${DEBIAN_ARCHITECTURES[nodeArch]}-cross`,
    }),
  },
  fedora: {
    install: "sudo dnf install",
    packages: () => ({ ...USUAL, compiler: "gcc glibc-devel", collector: "gc-devel" }),
  },
  arch: { install: "sudo pacman -S", packages: () => ({ ...USUAL, compiler: "gcc", collector: "gc" }) },
  suse: {
    install: "sudo zypper install",
    packages: () => ({ ...USUAL, compiler: "gcc glibc-devel", collector: "gc-devel", emulator: "qemu-linux-user" }),
  },
  alpine: {
    install: "apk add",
    packages: ({ architecture }) => ({
      ...USUAL,
      compiler: "gcc musl-dev",
      collector: "gc-dev",
      emulator: `qemu-${architecture}`,
    }),
  },
};

const ON_ANY_LINUX: Readonly<Record<Need, string>> = {
  compiler: "gcc and the C library's headers",
  collector: "Boehm's collector and its headers",
  emulator: "QEMU's user-mode emulators",
  clang: "clang",
  debugger: "gdb",
};

const XCODE = "install Apple's command line tools: xcode-select --install";
const ON_MACOS: Readonly<Record<Need, string>> = {
  compiler: XCODE,
  collector: "with Homebrew: brew install bdw-gc",
  emulator: "install Rosetta: softwareupdate --install-rosetta",
  clang: XCODE,
  debugger: XCODE,
};

const ZIG = "install zig, whose C compiler builds for other machines: https://ziglang.org";

function osRelease(): string {
  try {
    return readFileSync("/etc/os-release", "utf8");
  } catch {
    return "";
  }
}

/** A derived distribution, such as Ubuntu, names its parent in ID_LIKE. */
function distributionIn(release: string): Distribution | undefined {
  const ids = [...release.matchAll(/^ID(?:_LIKE)?=(.*)$/gm)].flatMap((match) => match[1].match(/[\w-]+/g) ?? []);
  return Object.entries(DISTRIBUTIONS).find(([id]) => ids.includes(id))?.[1];
}

/** $CC names the compiler for this machine, and Apple's builds for both of its processors. */
export function isChosenByCc(platform: Platform): boolean {
  return Boolean(process.env.CC?.trim()) && (isHost(platform) || (platform.os === "macos" && hostOs() === "macos"));
}

/** `platform` is what the tool is to build or run code for. */
export function adviceOn(need: Need, platform: Platform, release = osRelease()): string {
  if (process.platform === "win32") return "install Linux with wsl --install, and use xi-repl inside it";
  if (need === "collector" && !isHost(platform)) return `install libgc built for ${platform.triple}`;
  if (need === "compiler" && platform.os !== hostOs()) return ZIG;
  if (hostOs() === "macos") return ON_MACOS[need];
  const distribution = distributionIn(release);
  const key = need === "compiler" && !isHost(platform) ? "crossCompiler" : need;
  const packages = distribution?.packages(platform)[key];
  if (packages !== undefined) return `${distribution?.install} ${packages}`;
  return key === "crossCompiler" ? ZIG : `install ${ON_ANY_LINUX[key]}`;
}
