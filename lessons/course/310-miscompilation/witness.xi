main(args: int[][]) {
  zero: int = length(args) - 1
  unused: int = 1 / zero
}
