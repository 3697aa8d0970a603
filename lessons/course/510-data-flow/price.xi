price(n: int): int {
  p: int = 5
  if n > 9 {
    p = 4
    n = n - 1
  } else {
    n = 1
  }
  return n * p
}
