clip(x: int): int {
  if x < 0 {
    x = 0
  } else {
    x = x - 1
  }
  return x
}

inside(x: int, n: int): int {
  if x > 0 & x < n {
    n = x
  }
  return n
}

halve(n: int): int {
  while !(n < 9) {
    n = n / 2
  }
  return n
}
