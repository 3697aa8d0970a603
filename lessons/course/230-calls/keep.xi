keep(n: int, a: int, b: int): int {
  if n == 0 { return 0 }
  return keep(n - 1, b, a) * n * a * b
}
