// Binary search trees whose nodes are small arrays: much allocation. The size is the number of trees.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = seed * 6364136223846793005 + 1442695040888963407
  return ((seed *>> 2147483648) + 1073741824) % bound
}

// A node is its key and the places of its children in `nodes`. Place 0 is no node.
nodes: int[][]
nodeCount: int

make(key: int, left: int, right: int): int {
  if nodeCount == length(nodes) nodes = nodes + nodes
  nodes[nodeCount] = {key, left, right}
  nodeCount = nodeCount + 1
  return nodeCount - 1
}

// Copies the path to the new key, and leaves the old tree as it was.
insert(tree: int, key: int): int {
  if tree == 0 { return make(key, 0, 0) }
  node: int[] = nodes[tree]
  if key < node[0] { return make(node[0], insert(node[1], key), node[2]) }
  return make(node[0], node[1], insert(node[2], key))
}

pathLength(tree: int, depth: int): int {
  if tree == 0 { return 0 }
  return depth + pathLength(nodes[tree][1], depth + 1) + pathLength(nodes[tree][2], depth + 1)
}

main(args: int[][]) {
  size: int, _ = parseInt(args[1])
  sum: int = 0
  while size > 0 {
    nodes = {{0, 0, 0}}
    nodeCount = 1
    tree: int = 0
    i: int = 0
    while i < 500 {
      tree = insert(tree, random(1000000))
      i = i + 1
    }
    sum = sum + pathLength(tree, 0)
    size = size - 1
  }
  println(unparseInt(sum))
}
