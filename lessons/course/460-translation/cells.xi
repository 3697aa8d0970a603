get(a: int[], i: int): int {
  return a[i]
}

third(b: int[]): int {
  return b[2]
}
