// The list of targets. A new one is its folder and a row here.
import type { Target } from "../machine/target.ts";
import { OptionError } from "../options.ts";
import type { Choice, Settings } from "../pass.ts";
import { X86_64 } from "./x86-64/index.ts";

interface Machine {
  readonly summary: string;
  /** By ABI. */
  readonly targets: ReadonlyMap<string, Target>;
}

const MACHINES: Readonly<Record<string, Machine>> = {
  "x86-64": { summary: "Intel and AMD processors, under Linux", targets: X86_64 },
};

export const TARGET_CHOICES: Choice[] = [
  { key: "target", values: Object.fromEntries(Object.entries(MACHINES).map(([name, { summary }]) => [name, summary])) },
  {
    key: "abi",
    values: {
      "2011": "System V; several results come back through a hidden pointer",
      "2019": "System V; the first two results come back in registers",
      win64: "Microsoft's: four argument registers, and shadow space",
    },
  },
];

export function targetFor(setting: Settings): Target {
  const [name, abi] = [setting("target"), setting("abi")];
  const target = MACHINES[name]?.targets.get(abi);
  if (!target) throw new OptionError(`target ${name} has no ABI ${abi}`);
  return target;
}
