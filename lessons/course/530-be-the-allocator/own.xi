use io
use conv

own(x: int, y: int, z: int, n: int): int {
  while n > 0 {
    x = x - n * z
    n = n - 1
  }
  return x - y
}

main(args: int[][]) {
  println(unparseInt(own(1, 2, 3, 100)))
}
