use io
use conv

own(a: int, b: int, c: int): int {
  s: int = 0
  while a > 0 {
    s = s + b
    a = a - 1
  }
  return s + c
}

main(args: int[][]) {
  r: int = own(100, 2, 3)
  println(unparseInt(r))
}
