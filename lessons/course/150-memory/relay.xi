g: int
relay(n: int): int {
  g = n
  x: int = g
  return x + 1
}
