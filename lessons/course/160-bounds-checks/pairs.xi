pairs(a: int[], b: int[]): int {
  s: int = 0
  i: int = 1
  while i < length(a) {
    s = s + a[i - 1]
    s = s + a[i]
    s = s + a[i + 1]
    s = s + b[i]
    i = i + 1
  }
  return s
}
