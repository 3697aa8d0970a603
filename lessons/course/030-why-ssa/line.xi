use io
use conv

line(n: int): int {
  x: int = 5
  y: int = x + n
  x = n * 2
  z: int = x + n
  return y * z
}

main(args: int[][]) {
  println(unparseInt(line(4)))
}
