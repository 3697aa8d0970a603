odd(n: int): bool {
  return n % 2 == 1
}

rows(m: int[][], k: int) {
  n: int = length(m[k])
  n = length(m + {m[0]})
  n = length({odd(m[0][k])})
}
