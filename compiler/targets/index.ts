// The list of targets. A new one is its folder and a row here.
import { OptionError } from "../core/errors.ts";
import type { Choice, Settings } from "../core/pass.ts";
import type { Target } from "../machine/target/target.ts";
import { AARCH64 } from "./aarch64/index.ts";
import { X86_64 } from "./x86-64/index.ts";

interface Machine {
  readonly summary: string;
  /** By ABI. */
  readonly targets: ReadonlyMap<string, Target>;
}

const MACHINES: Readonly<Record<string, Machine>> = {
  "x86-64": { summary: "Intel and AMD processors, under Linux", targets: X86_64 },
  aarch64: { summary: "64-bit Arm processors, under Linux", targets: AARCH64 },
};

export const TARGET_CHOICES: Choice[] = [
  { key: "target", values: Object.fromEntries(Object.entries(MACHINES).map(([name, { summary }]) => [name, summary])) },
  {
    key: "abi",
    values: {
      "2011": "the machine's usual convention; several results come back through a hidden pointer",
      "2019": "the machine's usual convention; the first two results come back in registers",
      win64: "Microsoft's for x86-64: four argument registers, and shadow space",
    },
  },
];

/** Throws `OptionError` if the target lacks the ABI. */
export function targetFor(setting: Settings): Target {
  const [name, abi] = [setting("target"), setting("abi")];
  const { targets } = MACHINES[name];
  const target = targets.get(abi);
  if (target) return target;
  const owners = Object.keys(MACHINES).filter((other) => MACHINES[other].targets.has(abi));
  const own = [...targets.keys()].join(" or ");
  throw new OptionError(`abi=${abi} needs target=${owners.join(" or ")}. With target=${name}, choose abi=${own}.`);
}
