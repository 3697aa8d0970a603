// An AVL tree in parallel arrays: insertions, searches and ranks. The size is the number of keys.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = (seed * 1103515245 + 12345) % 2147483648
  return seed / 256 % bound
}

key: int[]
left: int[]
right: int[]
height: int[]
count: int

max(a: int, b: int): int {
  if a > b { return a } else { return b }
}

update(t: int) {
  height[t] = 1 + max(height[left[t]], height[right[t]])
}

rotateRight(t: int): int {
  l: int = left[t]
  left[t] = right[l]
  right[l] = t
  update(t)
  update(l)
  return l
}

rotateLeft(t: int): int {
  r: int = right[t]
  right[t] = left[r]
  left[r] = t
  update(t)
  update(r)
  return r
}

insert(t: int, k: int): int {
  if t == 0 {
    count = count + 1
    key[count] = k
    height[count] = 1
    return count
  }
  if k < key[t] left[t] = insert(left[t], k)
  else if k > key[t] right[t] = insert(right[t], k)
  else { return t }
  update(t)
  balance: int = height[left[t]] - height[right[t]]
  if balance > 1 {
    if k > key[left[t]] left[t] = rotateLeft(left[t])
    return rotateRight(t)
  }
  if balance < -1 {
    if k < key[right[t]] right[t] = rotateRight(right[t])
    return rotateLeft(t)
  }
  return t
}

contains(t: int, k: int): bool {
  while t != 0 {
    if k == key[t] { return true }
    if k < key[t] t = left[t] else t = right[t]
  }
  return false
}

between(t: int, low: int, high: int): int {
  if t == 0 { return 0 }
  if key[t] < low { return between(right[t], low, high) }
  if key[t] > high { return between(left[t], low, high) }
  return 1 + between(left[t], low, high) + between(right[t], low, high)
}

zeros(n: int): int[] {
  a: int[n]
  return a
}

main(args: int[][]) {
  size: int = 200000
  if length(args) > 1 { given: int, _ = parseInt(args[1]) size = given }
  key = zeros(size + 1)
  left = zeros(size + 1)
  right = zeros(size + 1)
  height = zeros(size + 1)
  root: int = 0
  sum: int = 0
  i: int = 0
  while i < size {
    root = insert(root, random(50000))
    if contains(root, random(50000)) sum = sum + 1
    low: int = random(50000)
    sum = sum + between(root, low, low + 40)
    i = i + 1
  }
  println(unparseInt(sum + height[root]))
}
