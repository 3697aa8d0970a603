outer(x: int): int {
  return inner(x) + 1
}

inner(x: int): int {
  return x * x
}
