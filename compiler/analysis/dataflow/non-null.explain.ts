import { dataflowGuide } from "../../graph/dataflow.explain.ts";

export const nonNullGuide = dataflowGuide({
  title: "Non-null pointers",
  question: "which pointers are new, checked or tested on every path",
  atEntry: "NonNullIn",
  atExit: "NonNullOut",
  meet: "In(b) ← ∩ Out(p) ∪ Tested(p→b) over preds p",
  transfer: "Out(b) ← In(b) ∪ New(b) ∪ Checked(b)",
});
