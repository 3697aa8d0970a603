use io
use conv

climb(h: int): int {
  while h < 50 {
    h = h * 2
    if h > 9 { h = h - 3 }
    else { h = h + 1 }
  }
  return h
}

main(args: int[][]) {
  println(unparseInt(climb(1)))
}
