// The entry of what the package exports. It comes from the running program, whose objects a plug-in is given.
import { program } from "./load.mjs";

export const {
  constant,
  defineAnalysis,
  definePass,
  fold,
  hasEffect,
  helpers,
  instrsOf,
  isBinary,
  isConstant,
  isPure,
  mayTrap,
  phiArg,
  sameOperand,
  show,
  testOnEdge,
} = program.plugin;
