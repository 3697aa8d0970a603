use io
use conv

area(w: int, h: int): int {
  rim: int = 2 + 2
  square: int = w * w
  return w - rim + h * rim
}

main(args: int[][]) {
  println(unparseInt(area(5, 3)))
}
