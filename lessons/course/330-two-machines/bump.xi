bump(a: int[], i: int) {
  a[i] = a[i] + 1
}
