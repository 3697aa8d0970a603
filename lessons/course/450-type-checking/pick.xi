pick(a: int[], i: int): int {
  return a[0] + a[i < 3] * 2
}
