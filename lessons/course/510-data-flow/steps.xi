steps(n: int): int {
  k: int = 0
  while n > 1 {
    n = n / 2
    k = k + 1
  }
  return k
}
