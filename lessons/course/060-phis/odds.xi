use io
use conv

odds(n: int): int {
  c: int = 0
  while n > 0 {
    bit: int = n % 2
    if bit == 1 { c = c + 1 }
    n = n / 2
  }
  return c
}

main(args: int[][]) {
  println(unparseInt(odds(5)))
}
