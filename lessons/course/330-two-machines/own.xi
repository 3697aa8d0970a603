own(a: int[], x: int, y: int) {
  a[0] = a[0] + x * y
}
