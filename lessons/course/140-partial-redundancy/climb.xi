climb(a: int, b: int): int {
  s: int = 0
  while s < 99 {
    k: int = a * b
    s = s + k
  }
  return s
}
