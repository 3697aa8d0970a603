use io
use conv

sign(n: int): int {
  s: int = 0
  if n != 0 {
    s = 1
    if n < 0 { s = -1 }
    n = 0
  }
  return s + n
}

main(args: int[][]) {
  println(unparseInt(sign(-4)))
}
