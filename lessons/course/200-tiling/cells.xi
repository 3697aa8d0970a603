triple(a: int[], i: int): int {
  return a[i] * 3
}

bump(a: int[], i: int) {
  a[i] = a[i] + 1
}
