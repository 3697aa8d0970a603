after(a: int[], i: int): int {
  n: int = length(a)
  if i >= 0 & i < n - 1 {
    return a[i + 1]
  }
  return 0
}
