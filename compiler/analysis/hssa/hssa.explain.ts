import { type Guide, guided, type StateTable, type Steps } from "../../core/step.ts";
import { listOf } from "../../core/words.ts";
import { type IrPass, onIrKnowing } from "../../ir/pass.ts";
import { showOperation } from "../../ir/print.ts";
import { type Aliases, aliasesOf } from "../alias/alias.ts";
import { buildHssa, findZeroVersions, type Hssa, type HssaEvent, type VirtualVariable } from "./hssa.ts";
import { annotationsOf, contentsOf, showMuAndChi, variableName } from "./print.ts";

export function variablesTable(hssa: Hssa, about?: VirtualVariable): StateTable {
  const rows = hssa.variables.map((variable) => [
    variableName(variable),
    contentsOf(hssa, variable),
    listOf(variable.overlapping.slice(1).map(variableName), ""),
  ]);
  return { title: "virtual variables", columns: ["variable", "stands for", "overlaps"], rows, current: about?.id };
}

export const hssaGuide: Guide<HssaEvent, Hssa> = {
  title: "SSA form for memory",
  departures:
    "Virtual variables follow points-to sets, not the form of addresses. The versions are kept beside the IR, and expressions are not hashed: gvn=memory does that.",
  pseudocode: `
    if there would be too many, merge by class @coarse
    give accesses that may touch the same
      objects one virtual variable v           @variable
    where v may be read, add μ(v)              @mu
    where v may be written, add v = χ(v)       @chi
    place φs on the frontiers of the χs        @phi
    number versions down the dominator tree    @rename
    a version that comes from a χ, and that no
      load or store names, becomes version 0   @zero`,
  words: {
    coarse: ({ count }) =>
      `${count} virtual variables are over the budget for a function of this size, so there will be just one for each alias class.`,
    variable: ({ variable, access }, hssa) =>
      `${showOperation(access)} may touch ${contentsOf(hssa, variable)}. The variable ${variableName(variable)} stands for the state of that memory.`,
    mu: ({ instr, variables }) => {
      const names = listOf(variables.map(variableName));
      if (instr.op === "return") return `${names} may be read after the function returns, so the return gets a μ.`;
      return `${showOperation(instr)} may read ${names}, so it gets a μ: a possible use.`;
    },
    chi: ({ instr, variables }) =>
      `${showOperation(instr)} may write ${listOf(variables.map(variableName))}, so it gets a χ: a new version, in which parts of the old one may survive.`,
    phi: ({ variable, join, from }) =>
      `${variableName(variable)} gets a new version in ${from.label}, and ${join.label} is in its frontier: two states of that memory meet there, so it gets a φ.`,
    rename: ({ instr }, hssa) =>
      `${showOperation(instr)} sees the latest versions that dominate it: ${showMuAndChi(hssa, instr)}.`,
    zero: ({ version: { variable, number }, block, writer }) => {
      const source = writer
        ? `comes from the χ of ${showOperation(writer)}`
        : `merges a zero version in ${block.label}`;
      return `${variableName(variable)}.${number} ${source}, and no load or store names it. Its contents are unknown and unwanted, so it becomes version 0.`;
    },
  },
  tally: { variable: "virtual variables", phi: "memory φs placed", zero: "zero versions" },
  state: (hssa, event) => {
    const about = "variable" in event ? event.variable : event.kind === "zero" ? event.version.variable : undefined;
    const renamed = hssa.operations.filter(({ instr }) => hssa.mus.has(instr) || hssa.chis.has(instr));
    const rows = renamed.map(({ instr }) => [showOperation(instr), showMuAndChi(hssa, instr)]);
    const current = event.kind === "rename" ? renamed.findIndex(({ instr }) => instr === event.instr) : undefined;
    const versions = { title: "versions", columns: ["instruction", "μ and χ"], rows, current };
    return rows.length > 0 ? [variablesTable(hssa, about), versions] : [variablesTable(hssa, about)];
  },
};

export const hssaPass: IrPass = {
  name: "hssa",
  summary: "put memory into SSA form, with μ for a possible read and χ for a possible write",
  about:
    "A virtual variable stands for all the memory that an access may touch, and gets a new version wherever that memory may be written. The pass changes no code: it shows the versions beside the IR until the next edit. dse, promote and gvn=memory work on the same form.",
  paper:
    "Chow, Chan, Liu, Lo and Streich, Effective Representation of Aliases and Indirect Memory Operations in SSA Form",
  optional: true,
  scope: {
    because: "hssa changes no code: it only shows the versions of memory beside the IR.",
    remedy: "dse, promote and gvn=memory act on those versions: ask :why not of them.",
  },
  guides: [hssaGuide],
  ...onIrKnowing(aliasesOf, (edit, facts) => guided(hssaGuide, annotate(facts.within(edit)))),
};

function* annotate(aliases: Aliases): Steps<HssaEvent, Hssa> {
  const hssa = yield* buildHssa(aliases);
  yield* findZeroVersions(hssa);
  if (hssa.variables.length > 0) aliases.edit.annotate(annotationsOf(hssa));
}
