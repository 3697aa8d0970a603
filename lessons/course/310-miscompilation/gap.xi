use io
use conv
area(w: int): int {
  return w * w + w * w
}
gap(a: int, b: int): int {
  up: int = b - a
  down: int = a - b
  if a < b { return up }
  return down
}
main(args: int[][]) {
  println(unparseInt(area(3)))
  println(unparseInt(gap(7, 4)))
}
