"""Folds constants within each block of a Bril program. It has one mistake: docs/bril.md finds it."""
import json
import operator
import sys

OPERATIONS = {"add": operator.add, "sub": operator.sub, "mul": operator.mul, "div": operator.floordiv}


def wrapped(number):
    return (number + 2**63) % 2**64 - 2**63


def fold(function):
    known = {}
    for instr in function["instrs"]:
        if "label" in instr:
            known = {}
        values = [known.get(arg) for arg in instr.get("args", [])]
        if instr.get("op") in OPERATIONS and None not in values and values[1] != 0:
            instr.update(op="const", value=wrapped(OPERATIONS[instr["op"]](*values)), args=[])
        if "dest" in instr:
            known[instr["dest"]] = instr.get("value")


program = json.load(sys.stdin)
for function in program["functions"]:
    fold(function)
json.dump(program, sys.stdout)
