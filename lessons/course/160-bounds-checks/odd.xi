odd(n: int): int {
  a: int[] = "0123456789"
  if n >= 0 & n < 5 {
    j: int = 2 * n + 1
    return a[j]
  }
  return 0
}
