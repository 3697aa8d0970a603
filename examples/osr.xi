// Operator strength reduction. With `--unsafe`, no bounds check needs i, and `total` loses its counter too.
use io
use conv

// i * 7 becomes a running sum. The bound is small, so the test can move to that sum, and i disappears.
sevens(): int {
  sum: int = 0
  i: int = 0
  while i < 100 {
    sum = sum + i * 7
    i = i + 1
  }
  return sum
}

// The address a + i * 8 becomes a pointer that walks along the array. That does not pay: see `:set osr profitable`.
total(a: int[]): int {
  sum: int = 0
  i: int = 0
  n: int = length(a)
  while i < n {
    sum = sum + a[i]
    i = i + 1
  }
  return sum
}

// The product is reduced, but the test stays: n * 2^62 may overflow. `--set bug=test-overflow` shows the harm.
huge(n: int): int {
  sum: int = 0
  i: int = 0
  while i < n {
    sum = sum + i * 4611686018427387904 / 1000
    i = i + 1
  }
  return sum
}

main(args: int[][]) {
  println(unparseInt(sevens()))
  println(unparseInt(total({1, 2, 3, 4, 5, 6, 7, 8})))
  println(unparseInt(huge(6)))
}

// xi-repl: fn=sevens osr=always
