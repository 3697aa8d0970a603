after(a: int[], i: int): int {
  j: int = i + 1
  if i >= 0 & j < length(a) {
    return a[j]
  }
  return 0
}

main(args: int[][]) {
  m: int = 9223372036854775807
  _ = after({1, 2, 3}, 0)
  _ = after({1, 2, 3}, m)
}
