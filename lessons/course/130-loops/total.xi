total(a: int, b: int, n: int): int {
  s: int = 0
  while s < n {
    k: int = a * b
    m: int = k + 1
    s = s + m
  }
  return s
}
