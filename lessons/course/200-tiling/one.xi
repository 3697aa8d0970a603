f(a: int[], i: int, x: int): int {
  return x + a[i]
}
