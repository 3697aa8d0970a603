kinds(a: int[], seen: bool[]): int {
  x: int = a[0]
  seen[0] = true
  return x + a[0]
}
