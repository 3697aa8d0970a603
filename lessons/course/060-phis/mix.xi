use io
use conv

mix(a: int, b: int): int {
  x: int = 0
  if a > b {
    while a > 0 {
      x = a * 2
      a = a - x
    }
    x = 7
  }
  return x
}

main(args: int[][]) {
  println(unparseInt(mix(9, 2)))
}
