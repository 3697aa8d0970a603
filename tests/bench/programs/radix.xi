// Radix sort, by counting each digit. The size is the number of items.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = (seed * 1103515245 + 12345) % 2147483648
  return seed / 256 % bound
}

largest(a: int[]): int {
  most: int = a[0]
  i: int = 1
  while i < length(a) {
    if a[i] > most most = a[i]
    i = i + 1
  }
  return most
}

sortByDigit(a: int[], place: int, base: int) {
  n: int = length(a)
  out: int[n]
  count: int[base]
  i: int = 0
  while i < n {
    digit: int = a[i] / place % base
    count[digit] = count[digit] + 1
    i = i + 1
  }
  i = 1
  while i < base {
    count[i] = count[i] + count[i - 1]
    i = i + 1
  }
  i = n - 1
  while i >= 0 {
    digit: int = a[i] / place % base
    count[digit] = count[digit] - 1
    out[count[digit]] = a[i]
    i = i - 1
  }
  i = 0
  while i < n {
    a[i] = out[i]
    i = i + 1
  }
}

radixSort(a: int[]) {
  most: int = largest(a)
  place: int = 1
  while most / place > 0 {
    sortByDigit(a, place, 10)
    place = place * 10
  }
}

main(args: int[][]) {
  size: int = 50000
  if length(args) > 1 { given: int, _ = parseInt(args[1]) size = given }
  a: int[size]
  sum: int = 0
  round: int = 0
  while round < 80 {
    i: int = 0
    while i < size {
      a[i] = random(1000000)
      i = i + 1
    }
    radixSort(a)
    sum = sum + a[size / 2]
    round = round + 1
  }
  println(unparseInt(sum))
}
