sum(a: int[]): int {
  s: int = 0
  i: int = 0
  while i < length(a) {
    s = s + a[i]
    i = i + 1
  }
  return s
}
