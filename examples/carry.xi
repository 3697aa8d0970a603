// carry: run it after rotate. Each trip reads the sum that the trip before it has just stored, so a φ can hand it over.
use io
use conv

runningSums(a: int[]) {
  i: int = 1
  while i < length(a) {
    a[i] = a[i] + a[i - 1]
    i = i + 1
  }
}

// Each trip reads a cell that the trip before it has just read, so one load is enough.
climb(a: int[]): int {
  total: int = 0
  i: int = 1
  while i < length(a) {
    rise: int = a[i] - a[i - 1]
    if rise > 0 { total = total + rise }
    i = i + 1
  }
  return total
}

main(args: int[][]) {
  a: int[] = {3, 1, 4, 1, 5, 9, 2, 6}
  runningSums(a)
  println(unparseInt(a[7]))
  println(unparseInt(climb(a)))
}

// xi-repl: fn=runningSums enable=carry
