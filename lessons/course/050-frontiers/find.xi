use io
use conv

find(n: int): int {
  i: int = 2
  while i < n {
    if n % i == 0 & i > 3 {
      return i
    }
    i = i + 1
  }
  return n
}

main(args: int[][]) {
  println(unparseInt(find(30)))
}
