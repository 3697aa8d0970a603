use io
use conv

shuffle(a:int,b:int,n:int):int {
  while n > 0 {
    t: int = a
    a = b
    b = t
    n = n - 1
  }
  return 10 * a + b
}

main(args: int[][]) {
  r: int = shuffle(1, 2, 1)
  println(unparseInt(r))
}
