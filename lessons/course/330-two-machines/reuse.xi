reuse(a: int, b: int): int {
  return (a - b) * a
}
