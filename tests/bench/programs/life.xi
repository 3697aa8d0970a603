// Conway's game of life on a torus: small loops over rows of bools. The size is the number of generations.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = seed * 6364136223846793005 + 1442695040888963407
  return ((seed *>> 2147483648) + 1073741824) % bound
}

neighbours(board: bool[][], row: int, column: int): int {
  count: int = 0
  down: int = -1
  while down <= 1 {
    cells: bool[] = board[(row + down + 48) % 48]
    across: int = -1
    while across <= 1 {
      if (down != 0 | across != 0) & cells[(column + across + 48) % 48] count = count + 1
      across = across + 1
    }
    down = down + 1
  }
  return count
}

generation(board: bool[][]): bool[][], int {
  next: bool[48][48]
  alive: int = 0
  row: int = 0
  while row < 48 {
    column: int = 0
    while column < 48 {
      count: int = neighbours(board, row, column)
      next[row][column] = count == 3 | (count == 2 & board[row][column])
      if next[row][column] alive = alive + 1
      column = column + 1
    }
    row = row + 1
  }
  return next, alive
}

main(args: int[][]) {
  size: int, _ = parseInt(args[1])
  board: bool[48][48]
  i: int = 0
  while i < 900 {
    board[random(48)][random(48)] = true
    i = i + 1
  }
  sum: int = 0
  while size > 0 {
    next: bool[][], alive: int = generation(board)
    board = next
    sum = sum + alive
    size = size - 1
  }
  println(unparseInt(sum))
}
