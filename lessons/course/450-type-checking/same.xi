same(a: int[], b: bool): bool {
  return (a[0] > 1) == b
    & a + 1 == a
}
