sq(n: int): int {
  return n * n
}
many(a: int, b: int, c: int): int {
  x: int = sq(a + b)
  y: int = sq(c)
  return x + y + b
}
