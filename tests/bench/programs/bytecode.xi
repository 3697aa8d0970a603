// An interpreter for a stack machine: one loop with many arms. The size is the number of turns of its program.
use io
use conv

execute(code: int[], variables: int[]): int {
  stack: int[16]
  top: int = -1
  pc: int = 0
  while code[pc] != '.' {
    op: int = code[pc]
    operand: int = code[pc + 1]
    pc = pc + 2
    if op == '#' {
      top = top + 1
      stack[top] = operand
    } else if op == '@' {
      top = top + 1
      stack[top] = variables[operand]
    } else if op == '!' {
      variables[operand] = stack[top]
      top = top - 1
    } else if op == '?' {
      if stack[top] != 0 pc = operand
      top = top - 1
    } else {
      top = top - 1
      if op == '+' stack[top] = stack[top] + stack[top + 1]
      else if op == '-' stack[top] = stack[top] - stack[top + 1]
      else if op == '*' stack[top] = stack[top] * stack[top + 1]
      else stack[top] = stack[top] % stack[top + 1]
    }
  }
  return stack[top]
}

main(args: int[][]) {
  size: int, _ = parseInt(args[1])
  mix: int[] = {'@', 1, '#', 33, '*', 0, '@', 0, '+', 0, '#', 1000003, '%', 0, '!', 1}
  countDown: int[] = {'@', 0, '#', 1, '-', 0, '!', 0, '@', 0, '?', 0}
  println(unparseInt(execute(mix + countDown + {'@', 1, '.'}, {size, 7})))
}
