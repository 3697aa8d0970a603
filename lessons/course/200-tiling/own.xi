own(x: int, y: int, z: int): int {
  return (x + y * 8) * z + 5
}
