grow(b: int, n: int): int {
  r: int = 1
  while r < n {
    r = r * b
  }
  return r
}
