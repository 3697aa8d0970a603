// A factorial in limbs of nine digits, and the digit sum of its square. The size is the argument.
use io
use conv

// Multiplies in place, and returns the new number of limbs.
scale(limbs: int[], used: int, factor: int): int {
  carry: int = 0
  k: int = 0
  while k < used | carry > 0 {
    carry = carry + limbs[k] * factor
    limbs[k] = carry % 1000000000
    carry = carry / 1000000000
    k = k + 1
  }
  return k
}

square(limbs: int[], used: int): int[] {
  product: int[2 * used]
  i: int = 0
  while i < used {
    carry: int = 0
    j: int = 0
    while j < used {
      carry = carry + product[i + j] + limbs[i] * limbs[j]
      product[i + j] = carry % 1000000000
      carry = carry / 1000000000
      j = j + 1
    }
    product[i + used] = carry
    i = i + 1
  }
  return product
}

digitSum(n: int): int {
  if n == 0 { return 0 }
  return n % 10 + digitSum(n / 10)
}

main(args: int[][]) {
  size: int, _ = parseInt(args[1])
  limbs: int[size + 1]
  limbs[0] = 1
  used: int = 1
  while size > 1 {
    used = scale(limbs, used, size)
    size = size - 1
  }
  product: int[] = square(limbs, used)
  sum: int = 0
  i: int = 0
  while i < length(product) {
    sum = sum + digitSum(product[i])
    i = i + 1
  }
  println(unparseInt(sum))
}
