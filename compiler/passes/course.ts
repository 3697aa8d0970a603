import { readCourseIr } from "../course/read.ts";
import { atOnce, type Pass } from "../pass.ts";

export const READ_COURSE_IR: Pass = {
  name: "parse",
  summary: "read the course's IR",
  about:
    "The file is an S-expression of trees, as a student's compiler wrote it. Its _ARG and _RET temporaries become parameters and results, and the compiler goes on from there.",
  ...atOnce("source", "tree", ({ source }, options) => readCourseIr(source, options)),
};
