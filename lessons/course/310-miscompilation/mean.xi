use io
use conv
show(n: int) {
  println(unparseInt(n))
}
scale(n: int): int {
  return n * 8 + 0
}
mean(a: int, b: int): int {
  return (a + b) / 2
}
main(args: int[][]) {
  show(scale(-3))
  show(mean(3, 4))
  show(mean(-5, -6))
}
