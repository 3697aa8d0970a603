at(a: int[], i: int): int {
  return a[i]
}

below(a: int[], i: int): int {
  if i < length(a) {
    return a[i]
  }
  return 0
}

within(a: int[], i: int): int {
  if i >= 0 & i < length(a) {
    return a[i]
  }
  return 0
}
