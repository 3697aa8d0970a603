use io
use conv

both(a: int[], b: int[]): int {
  x: int = a[0]
  b[0] = 7
  y: int = a[0]
  return x + y
}

main(args: int[][]) {
  c: int[] = {1}
  println(unparseInt(both(c, c)))
}
