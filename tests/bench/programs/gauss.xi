// A determinant by Gaussian elimination, and a product of polynomials, modulo a prime. The size is the matrix's side.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = (seed * 1103515245 + 12345) % 2147483648
  return seed / 256 % bound
}

P: int = 998244353

inverse(a: int): int {
  result: int = 1
  e: int = P - 2
  while e > 0 {
    if e % 2 == 1 result = result * a % P
    a = a * a % P
    e = e / 2
  }
  return result
}

determinant(m: int[][]): int {
  n: int = length(m)
  det: int = 1
  col: int = 0
  while col < n {
    pivot: int = col
    while pivot < n & m[pivot][col] == 0 pivot = pivot + 1
    if pivot == n { return 0 }
    if pivot != col {
      t: int[] = m[pivot]
      m[pivot] = m[col]
      m[col] = t
      det = P - det
    }
    det = det * m[col][col] % P
    scale: int = inverse(m[col][col])
    row: int = col + 1
    while row < n {
      factor: int = m[row][col] * scale % P
      k: int = col
      while k < n {
        m[row][k] = (m[row][k] - factor * m[col][k] % P + P) % P
        k = k + 1
      }
      row = row + 1
    }
    col = col + 1
  }
  return det
}

multiply(a: int[], b: int[]): int[] {
  c: int[length(a) + length(b) - 1]
  i: int = 0
  while i < length(a) {
    j: int = 0
    while j < length(b) {
      c[i + j] = (c[i + j] + a[i] * b[j]) % P
      j = j + 1
    }
    i = i + 1
  }
  return c
}

main(args: int[][]) {
  size: int = 450
  if length(args) > 1 { given: int, _ = parseInt(args[1]) size = given }
  m: int[size][size]
  i: int = 0
  while i < size {
    j: int = 0
    while j < size {
      m[i][j] = random(1000000)
      j = j + 1
    }
    i = i + 1
  }
  product: int[] = {1}
  i = 0
  while i < 20 {
    product = multiply(product, m[i % size])
    i = i + 1
  }
  println(unparseInt(determinant(m) + product[size]))
}
