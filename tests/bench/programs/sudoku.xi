// Counts the solutions of a sudoku by backtracking. The size is the number of cells to try.
use io
use conv

tries: int

allowed(board: int[][], row: int, col: int, digit: int): bool {
  i: int = 0
  while i < 9 {
    if board[row][i] == digit | board[i][col] == digit { return false }
    i = i + 1
  }
  top: int = row - row % 3
  left: int = col - col % 3
  r: int = 0
  while r < 3 {
    c: int = 0
    while c < 3 {
      if board[top + r][left + c] == digit { return false }
      c = c + 1
    }
    r = r + 1
  }
  return true
}

solve(board: int[][], cell: int): int {
  if cell == 81 { return 1 }
  row: int = cell / 9
  col: int = cell % 9
  if board[row][col] != 0 { return solve(board, cell + 1) }
  tries = tries - 1
  found: int = 0
  digit: int = 1
  while digit <= 9 & tries > 0 {
    if allowed(board, row, col, digit) {
      board[row][col] = digit
      found = found + solve(board, cell + 1)
      board[row][col] = 0
    }
    digit = digit + 1
  }
  return found
}

main(args: int[][]) {
  size: int = 1200000
  if length(args) > 1 { given: int, _ = parseInt(args[1]) size = given }
  puzzle: int[] = "1......9..5..8...3..9...4..2....5....6..9..1....2....5..1...9..6...7..3..7......2"
  board: int[9][9]
  i: int = 0
  while i < 81 {
    if puzzle[i] != '.' board[i / 9][i % 9] = puzzle[i] - '0'
    i = i + 1
  }
  tries = size
  println(unparseInt(1 + solve(board, 0)))
}
