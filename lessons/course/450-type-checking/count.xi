count(a: int[]): int {
  n: int = 0
  i: int = 0
  while i < length(a) {
    x: int = a[i]
    if x * 2 > n { n = n + 1 }
    i = i + 1
  }
  return n
}
