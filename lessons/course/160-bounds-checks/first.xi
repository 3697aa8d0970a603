first(a: int[], n: int): int {
  s: int = 0
  i: int = 0
  while i < n {
    s = s + a[i]
    i = i + 1
  }
  return s
}
