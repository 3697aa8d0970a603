last(a: int[]): int {
  n: int = length(a)
  if n > 0 {
    return a[n - 1]
  }
  return 0
}
