// Why the sweep that builds intervals does not do what a student expects.
import { intervalsGuide, onePassGuide } from "../../compiler/back/regalloc/intervals/build-intervals.explain.ts";
import type { OnePassEvent, Sweep } from "../../compiler/back/regalloc/intervals/build-intervals.ts";
import type { Guide } from "../../compiler/core/step.ts";
import { namesOf } from "../../compiler/core/words.ts";
import { valueSitesOf } from "../questions/registers/value-sites.ts";
import { objectionsOf } from "./objection.ts";

export const INTERVALS_OBJECTIONS = objectionsOf([intervalsGuide as Guide<OnePassEvent, Sweep>, onePassGuide], {
  "last-use"({ instr, block }, { problem: { numbering, target, live } }, { about, given }) {
    if (about !== "value") return null;
    const sites = valueSitesOf(numbering, target).filter((site) => site.block === block);
    const [site, ...below] = sites.slice(sites.findIndex((each) => each.instr === instr));
    if (site.defines.includes(given))
      return site.reads.includes(given) ? null : `${site.quoted} does not read ${given}: it defines it.`;
    if (!site.reads.includes(given)) return `${site.quoted} does not read ${given}.`;
    const next = below.find(({ reads, defines }) => reads.includes(given) || defines.includes(given));
    if (next) return next.reads.includes(given) ? `${given} stays live: ${next.quoted} reads it again.` : null;
    return namesOf(live.liveOut[block.id]).includes(given)
      ? `${given} stays live: a block after ${block.label} needs it.`
      : `${given} is dead after it too, but has a step of its own.`;
  },
});
