last(a: int[]): int {
  n: int = length(a)
  ok: bool = n > 0 == true
  if ok {
    x: int = a[n - 1]
    a = a + {x}
  }
  n = x + 1
  return ok
}
