use io
use conv

area(w: int, h: int): int {
  edge: int = 2 + 2
  unused: int = w * w
  return w - edge + h * edge
}

main(args: int[][]) {
  println(unparseInt(area(5, 3)))
}
