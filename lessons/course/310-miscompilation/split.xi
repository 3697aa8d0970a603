use io
use conv
split(sum: int, n: int): int {
  s: int = 0
  i: int = 0
  while i < n {
    k: int = sum + 2
    q: int = k / n
    s = s + q
    i = i + 1
  }
  return s
}
main(args: int[][]) {
  n: int, _ = parseInt(args[1])
  all: int = split(10, n)
  println(unparseInt(all))
}
