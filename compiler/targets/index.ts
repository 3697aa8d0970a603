// The list of targets. A new one is its folder and a row here.
import { OptionError } from "../core/errors.ts";
import type { Choice, Settings } from "../core/pass.ts";
import type { Platform, Target } from "../machine/target/target.ts";
import { aarch64Targets } from "./aarch64/index.ts";
import { SYSTEMS } from "./systems.ts";
import { x86Targets } from "./x86-64/index.ts";

const MACHINES = [
  { summary: "Intel and AMD processors", targets: SYSTEMS.flatMap(x86Targets) },
  { summary: "64-bit Arm processors", targets: SYSTEMS.flatMap(aarch64Targets) },
];

/** One for each machine, system and ABI. */
const TARGETS: readonly Target[] = MACHINES.flatMap(({ targets }) => targets);

export const PLATFORMS: readonly Platform[] = [...new Set(TARGETS.map(({ platform }) => platform))];

export const TARGET_CHOICES: Choice[] = [
  { key: "target", values: Object.fromEntries(MACHINES.map(({ targets, summary }) => [targets[0].name, summary])) },
  {
    key: "abi",
    values: {
      "2011": "the machine's usual convention; several results come back through a hidden pointer",
      "2019": "the machine's usual convention; the first two results come back in registers",
      "2023": "as 2019, with the run-time names of Eta and Rho, for which it is the default",
      win64: "Microsoft's for x86-64: four argument registers, and shadow space",
    },
  },
  { key: "os", values: Object.fromEntries(SYSTEMS.map(({ os, summary }) => [os, summary])) },
];

/** The settings that choose a platform. */
export function settingsFor({ name, os }: Platform): Record<string, string> {
  return { target: name, os };
}

/** Throws `OptionError` if the target lacks the ABI. */
export function targetFor(setting: Settings): Target {
  const [name, abi] = [setting("target"), setting("abi")];
  const all = TARGETS.filter(({ platform }) => platform.os === setting("os"));
  const [own, owners] = [all.filter((each) => each.name === name), all.filter((each) => each.convention.name === abi)];
  const target = own.find((each) => owners.includes(each));
  if (target) return target;
  const [others, abis] = [owners.map((each) => each.name), own.map((each) => each.convention.name)];
  throw new OptionError(
    `abi=${abi} needs target=${others.join(" or ")}. With target=${name}, choose abi=${abis.join(" or ")}.`,
  );
}
