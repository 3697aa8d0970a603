// In hexadecimal, 12345678.
big(x: int): int {
  return x + 305419896
}
