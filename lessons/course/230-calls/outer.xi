sq(n: int): int {
  return n * n
}
outer(a: int, b: int): int {
  c: int = sq(a)
  return c + b
}
