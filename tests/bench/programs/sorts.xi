// Insertion, bubble and selection sort. The size is the number of items.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = (seed * 1103515245 + 12345) % 2147483648
  return seed / 256 % bound
}

insertionSort(a: int[]) {
  i: int = 1
  while i < length(a) {
    key: int = a[i]
    j: int = i - 1
    while j >= 0 & a[j] > key {
      a[j + 1] = a[j]
      j = j - 1
    }
    a[j + 1] = key
    i = i + 1
  }
}

bubbleSort(a: int[]) {
  n: int = length(a)
  swapped: bool = true
  while swapped {
    swapped = false
    j: int = 0
    while j < n - 1 {
      if a[j] > a[j + 1] {
        t: int = a[j]
        a[j] = a[j + 1]
        a[j + 1] = t
        swapped = true
      }
      j = j + 1
    }
    n = n - 1
  }
}

selectionSort(a: int[]) {
  i: int = 0
  while i < length(a) - 1 {
    least: int = i
    j: int = i + 1
    while j < length(a) {
      if a[j] < a[least] least = j
      j = j + 1
    }
    t: int = a[i]
    a[i] = a[least]
    a[least] = t
    i = i + 1
  }
}

shuffled(n: int): int[] {
  a: int[n]
  i: int = 0
  while i < n {
    a[i] = random(1000000)
    i = i + 1
  }
  return a
}

main(args: int[][]) {
  size: int = 8000
  if length(args) > 1 { given: int, _ = parseInt(args[1]) size = given }
  a: int[] = shuffled(2 * size)
  b: int[] = shuffled(size)
  c: int[] = shuffled(size)
  insertionSort(a)
  bubbleSort(b)
  selectionSort(c)
  println(unparseInt(a[size] + b[size / 2] + c[size / 3]))
}
