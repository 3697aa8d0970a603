// Flips the top of every permutation until 0 is first: short loops and swaps. The size is the number of items.
use io
use conv

reverse(items: int[], low: int, high: int) {
  while low < high {
    item: int = items[low]
    items[low] = items[high]
    items[high] = item
    low = low + 1
    high = high - 1
  }
}

// Goes to the next permutation in the order of a dictionary, if there is one.
advance(items: int[]): bool {
  last: int = length(items) - 1
  i: int = last - 1
  while i >= 0 & items[i] > items[i + 1] i = i - 1
  if i < 0 { return false }
  reverse(items, i + 1, last)
  j: int = i + 1
  while items[j] < items[i] j = j + 1
  item: int = items[i]
  items[i] = items[j]
  items[j] = item
  return true
}

flips(items: int[], stack: int[]): int {
  k: int = 0
  while k < length(items) {
    stack[k] = items[k]
    k = k + 1
  }
  count: int = 0
  while stack[0] != 0 {
    reverse(stack, 0, stack[0])
    count = count + 1
  }
  return count
}

main(args: int[][]) {
  size: int, _ = parseInt(args[1])
  items: int[size]
  stack: int[size]
  i: int = 0
  while i < size {
    items[i] = i
    i = i + 1
  }
  total: int = 0
  while advance(items) total = total + flips(items, stack)
  println(unparseInt(total))
}
