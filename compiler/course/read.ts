import { UserError } from "../errors.ts";
import type { Source } from "../syntax/source.ts";
import type { TreeModule } from "../tree/tree.ts";

export function readCourseIr(source: Source): TreeModule {
  throw new UserError(`${source.path}: the course's IR cannot be read yet`);
}
