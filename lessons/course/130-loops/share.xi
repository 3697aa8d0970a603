share(a: int, b: int, n: int): int {
  s: int = 0
  while s < n {
    q: int = a / b
    s = s + q
  }
  return s
}
