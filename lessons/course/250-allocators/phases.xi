use io
use conv

phases(a: int, b: int): int {
  i: int = 0
  while i < 100 {
    i = i + a
  }
  s: int = 0
  while i > 0 {
    s = s + i * i
    i = i - b
  }
  return s + a
}

main(args: int[][]) {
  r: int = phases(1, 1)
  println(unparseInt(r))
}
