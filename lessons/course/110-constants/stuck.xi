stuck(n: int): int {
  x: int = 1
  i: int = 0
  while i < n {
    x = 2 - x
    i = i + 1
  }
  return x
}
