f(a: int, b: int): int {
  return (a + 0) * b
}
