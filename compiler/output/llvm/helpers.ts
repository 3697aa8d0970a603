// Our instructions that LLVM has no equivalent for. Each is a small function that LLVM always inlines, so
// that our blocks stay whole in the text.
import {
  ALLOCATE,
  ALLOCATE_FLAT,
  DIVISION_BY_ZERO,
  NULL_DEREFERENCE,
  OUT_OF_BOUNDS,
  TOO_MANY_CELLS,
} from "../../ir/library.ts";

/** Memory of different classes never overlaps. An access with no tag may touch anything. */
export const ALIAS_TAGS = { length: 1, int: 2, bool: 3, array: 4, global: 5, field: 6, vtable: 7, method: 8 } as const;

export const METADATA: readonly string[] = [
  '!0 = !{!"Xi memory"}',
  ...Object.entries(ALIAS_TAGS).flatMap(([name, tag]) => [
    `!${tag} = !{!${tag}0, !${tag}0, i64 0}`,
    `!${tag}0 = !{!"${name}", !0}`,
  ]),
];

/** What the helpers call, by link name. */
export const DECLARATIONS: ReadonlyMap<string, string> = new Map([
  ...[OUT_OF_BOUNDS, DIVISION_BY_ZERO, NULL_DEREFERENCE].map(
    (name) => [name, `declare void @${name}() cold noreturn nounwind`] as const,
  ),
  ...[ALLOCATE, ALLOCATE_FLAT].map(({ linkName }) => [linkName, `declare noalias i64* @${linkName}(i64)`] as const),
  ["llvm.trap", "declare void @llvm.trap()"],
  ["llvm.memcpy", "declare void @llvm.memcpy.p0i8.p0i8.i64(i8*, i8*, i64, i1)"],
]);

function helper(head: string, ...body: string[]): string[] {
  const lines = body.map((line) => (line.endsWith(":") ? line : `  ${line}`));
  return [`define internal ${head} alwaysinline nounwind {`, ...lines, "}"];
}

function trapIf(test: string, trap: string): string[] {
  const branch = "br i1 %fails, label %trap, label %fine";
  return [`%fails = icmp ${test}`, branch, "trap:", `call void @${trap}()`, "unreachable", "fine:"];
}

const TRAP_ON_ZERO = trapIf("eq i64 %b, 0", DIVISION_BY_ZERO);

/** LLVM leaves the smallest integer over -1 undefined. */
function signedDivision(name: string, byMinusOne: string): string[] {
  return helper(
    `i64 @xi.${name}(i64 %a, i64 %b)`,
    ...TRAP_ON_ZERO,
    "%is.minus.one = icmp eq i64 %b, -1",
    "br i1 %is.minus.one, label %minus.one, label %divide",
    "minus.one:",
    `%wrapped = ${byMinusOne}`,
    "ret i64 %wrapped",
    "divide:",
    `%result = s${name} i64 %a, %b`,
    "ret i64 %result",
  );
}

function unsignedDivision(name: string): string[] {
  return helper(`i64 @xi.${name}(i64 %a, i64 %b)`, ...TRAP_ON_ZERO, `%result = ${name} i64 %a, %b`, "ret i64 %result");
}

function newArray(name: string, allocator: string): string[] {
  return helper(
    `i64* @xi.${name}(i64 %size)`,
    `%fits = icmp ult i64 %size, ${TOO_MANY_CELLS}`,
    `%count = select i1 %fits, i64 %size, i64 ${TOO_MANY_CELLS}`,
    "%words = add i64 %count, 1",
    "%bytes = mul i64 %words, 8",
    `%block = call i64* @${allocator}(i64 %bytes)`,
    `store i64 %size, i64* %block, align 8, !tbaa !${ALIAS_TAGS.length}`,
    "%cells = getelementptr i64, i64* %block, i64 1",
    "ret i64* %cells",
  );
}

export const HELPERS = {
  check: helper("void @xi.check(i64 %i, i64 %n)", ...trapIf("uge i64 %i, %n", OUT_OF_BOUNDS), "ret void"),
  checknull: helper("void @xi.checknull(i64 %p)", ...trapIf("eq i64 %p, 0", NULL_DEREFERENCE), "ret void"),
  checksize: helper("void @xi.checksize(i64 %size)", ...trapIf("slt i64 %size, 0", OUT_OF_BOUNDS), "ret void"),
  div: signedDivision("div", "sub i64 0, %a"),
  rem: signedDivision("rem", "and i64 0, %a"),
  udiv: unsignedDivision("udiv"),
  urem: unsignedDivision("urem"),
  mulh: helper(
    "i64 @xi.mulh(i64 %a, i64 %b)",
    "%wide.a = sext i64 %a to i128",
    "%wide.b = sext i64 %b to i128",
    "%product = mul i128 %wide.a, %wide.b",
    "%high = ashr i128 %product, 64",
    "%result = trunc i128 %high to i64",
    "ret i64 %result",
  ),
  length: helper(
    "i64 @xi.length(i64* %array)",
    "%address = getelementptr i64, i64* %array, i64 -1",
    `%length = load i64, i64* %address, align 8, !tbaa !${ALIAS_TAGS.length}`,
    "ret i64 %length",
  ),
  newarray: newArray("newarray", ALLOCATE.linkName),
  newflat: newArray("newflat", ALLOCATE_FLAT.linkName),
  copy: helper(
    "void @xi.copy(i64* %to, i64* %from, i64 %count)",
    "%to.bytes = bitcast i64* %to to i8*",
    "%from.bytes = bitcast i64* %from to i8*",
    "call void @llvm.memcpy.p0i8.p0i8.i64(i8* %to.bytes, i8* %from.bytes, i64 %count, i1 false)",
    "ret void",
  ),
} as const;

export type Helper = keyof typeof HELPERS;
