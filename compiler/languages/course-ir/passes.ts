import { atOnce, type PassOver } from "../../core/pass.ts";
import type { Source } from "../../core/source.ts";
import type { TreeForms } from "../../tree/pass.ts";
import { readCourseIr } from "./read.ts";

export const READ_COURSE_IR: PassOver<TreeForms & { readonly source: Source }> = {
  name: "parse",
  summary: "read the course's IR",
  about:
    "The file is an S-expression of trees, as a student's compiler wrote it. Its _ARG and _RET temporaries become parameters and results, and the compiler goes on from there.",
  ...atOnce("source", "tree", ({ source }, options) => readCourseIr(source, options)),
};
