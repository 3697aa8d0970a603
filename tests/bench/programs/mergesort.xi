// Merge sort, then a binary search for each of as many keys. The size is the number of items.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = seed * 6364136223846793005 + 1442695040888963407
  return ((seed *>> 2147483648) + 1073741824) % bound
}

sort(items: int[], spare: int[], from: int, to: int) {
  if to - from < 2 { return }
  middle: int = (from + to) / 2
  sort(items, spare, from, middle)
  sort(items, spare, middle, to)
  left: int = from
  right: int = middle
  k: int = from
  while k < to {
    if right == to | (left < middle & items[left] <= items[right]) {
      spare[k] = items[left]
      left = left + 1
    } else {
      spare[k] = items[right]
      right = right + 1
    }
    k = k + 1
  }
  while from < to {
    items[from] = spare[from]
    from = from + 1
  }
}

rank(items: int[], key: int): int {
  low: int = 0
  high: int = length(items)
  while low < high {
    middle: int = (low + high) / 2
    if items[middle] < key low = middle + 1 else high = middle
  }
  return low
}

main(args: int[][]) {
  size: int, _ = parseInt(args[1])
  numbers: int[size]
  i: int = 0
  while i < size {
    numbers[i] = random(1000000000)
    i = i + 1
  }
  spare: int[size]
  sort(numbers, spare, 0, size)
  sum: int = 0
  i = 0
  while i < size {
    sum = sum * 31 + rank(numbers, random(1000000000))
    i = i + 1
  }
  println(unparseInt(sum))
}
