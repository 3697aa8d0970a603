mix(x: int, y: int): int {
  return x + y * 4 + 7
}
