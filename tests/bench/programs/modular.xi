// Powers, inverses, primes and digits: little but division. The size is the last number to try.
use io
use conv

power(base: int, exponent: int, modulus: int): int {
  result: int = 1
  base = base % modulus
  while exponent > 0 {
    if exponent % 2 == 1 result = result * base % modulus
    base = base * base % modulus
    exponent = exponent / 2
  }
  return result
}

// The greatest common divisor g, with x and y such that a x + b y = g.
euclid(a: int, b: int): int, int, int {
  if b == 0 { return a, 1, 0 }
  g: int, x: int, y: int = euclid(b, a % b)
  return g, y, x - a / b * y
}

isPrime(n: int): bool {
  if n < 2 { return false }
  d: int = 2
  while d * d <= n {
    if n % d == 0 { return false }
    d = d + 1
  }
  return true
}

digitSum(n: int): int {
  sum: int = 0
  while n != 0 {
    sum = sum + n % 10
    n = n / 10
  }
  return sum
}

main(args: int[][]) {
  size: int = 300000
  if length(args) > 1 { given: int, _ = parseInt(args[1]) size = given }
  sum: int = 0
  n: int = 2
  while n <= size {
    if power(2, n - 1, n) == 1 & isPrime(n) sum = sum + 1
    _, x: int, _ = euclid(n, 1000000007)
    inverse: int = power(n, 1000000005, 1000000007)
    if (x - inverse) % 1000000007 == 0 sum = sum + digitSum(inverse)
    n = n + 1
  }
  println(unparseInt(sum))
}
