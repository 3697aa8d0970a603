fib(n: int): int {
  a: int = 0
  b: int = 1
  while n > 0 {
    t: int = a + b
    a = b
    b = t
    n = n - 1
  }
  return a
}
