walk(c: int[], k: int): int {
  while (k<1 | k>5) & k!=9 {
    c[k] = 7
    k = 3 * (k - 1)
  }
  return k
}
