import { cleanGuide } from "../opt/cleancfg.explain.ts";
import { cleanCfg } from "../opt/cleancfg.ts";
import { onIr, type Pass } from "../pass.ts";
import { guided } from "../step.ts";

export const CONTROL_PASSES: readonly Pass[] = [
  {
    name: "cleancfg",
    summary: "remove empty blocks and useless branches, and merge straight lines",
    about:
      "Other passes leave blocks that only jump, and branches whose two ways no longer differ. Each of Clean's small rewrites can make room for another, so it repeats them until nothing changes.",
    paper: "Cooper and Torczon, Engineering a Compiler",
    optional: true,
    guides: [cleanGuide],
    ...onIr((edit) => guided(cleanGuide, cleanCfg(edit))),
  },
];
