// Heap sort: branches that cannot be predicted. The size is the number of items.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = seed * 6364136223846793005 + 1442695040888963407
  return ((seed *>> 2147483648) + 1073741824) % bound
}

sink(heap: int[], at: int, end: int) {
  item: int = heap[at]
  child: int = 2 * at + 1
  while child < end {
    if child + 1 < end & heap[child + 1] > heap[child] child = child + 1
    if heap[child] > item {
      heap[at] = heap[child]
      at = child
      child = 2 * at + 1
    } else child = end
  }
  heap[at] = item
}

sort(items: int[]) {
  k: int = length(items) / 2
  while k > 0 {
    k = k - 1
    sink(items, k, length(items))
  }
  k = length(items) - 1
  while k > 0 {
    largest: int = items[0]
    items[0] = items[k]
    items[k] = largest
    sink(items, 0, k)
    k = k - 1
  }
}

main(args: int[][]) {
  size: int, _ = parseInt(args[1])
  numbers: int[size]
  i: int = 0
  while i < size {
    numbers[i] = random(1000000000)
    i = i + 1
  }
  sort(numbers)
  sum: int = 0
  i = 0
  while i < size {
    sum = sum * 31 + numbers[i]
    i = i + 1
  }
  println(unparseInt(sum))
}
