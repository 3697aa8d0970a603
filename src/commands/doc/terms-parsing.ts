// The glossary: automata, grammars and types.
import { entriesIn } from "./entry.ts";

export const PARSING_TERMS = entriesIn(
  "term",
  "ir",
  `
NFA, DFA, automaton, finite automaton
  An automaton reads a text one character at a time, and moves from state to state. An NFA may have several moves for a character, and moves that read nothing. A DFA has at most one, so it is quick to run.
  > a*b needs two states
  see :load examples/abb.regex, :doc nfa, :doc subsets

ε, epsilon, ε-closure, empty string
  ε is the string of no symbols. An ε-edge of an NFA reads nothing, and the ε-closure of some states is all that such edges lead to from them.
  > A → ε
  see :doc subsets, :doc nullable

longest match, priority
  Where several tokens fit, a scanner takes the longest. Among those of one length, it takes the one that is listed first.
  > iffy is one name, and if is a keyword
  see :load examples/scanner.regex, :doc lex

grammar, nonterminal, terminal, production, derivation
  A grammar's rules, or productions, say what each nonterminal may be replaced by. Terminals are the tokens. A derivation replaces nonterminals, from the start symbol on, until only tokens are left.
  > E → E + T
  see :load examples/expressions.grammar, :doc first, :doc follow

recursive descent, LL, top-down, left recursion
  A top-down parser chooses a rule before it has read that rule's parts. LL(1) means that the next token always tells which. A left-recursive rule starts with its own left side, so it would be chosen for ever.
  > E → E + T becomes E → T E' and E' → + T E' | ε
  see :load examples/predictive.grammar, :set parser ll1

LR, bottom-up, shift, reduce, handle
  A bottom-up parser shifts tokens onto a stack. When the top of the stack is the right side of the correct rule, the handle, it reduces that to the rule's left side.
  > id + id: shift id, reduce to F, to T, to E, shift +
  see :doc item, :doc parser

item, kernel, item set
  An item is a rule with a dot that shows how much of it has been read. A state's kernel is the items that it was entered with. Its closure adds the rules of each nonterminal that stands after a dot.
  > E → E + • T
  see :items, :doc items

conflict, shift/reduce, reduce/reduce, ambiguous
  A conflict is a cell of a parse table with two entries. The grammar may be ambiguous, which means that some string has two trees. Or the parser may only see too little to choose.
  > if a then if b then s • else t
  see :load examples/dangling-else.grammar, :table

precedence, associativity
  Precedence says which of two operators takes the operand between them. Associativity says so for two of one level.
  > a - b - c * d is (a - b) - (c * d)
  see :load examples/calculator.y, :break group

typing rule, premise, scope
  A typing rule gives a construct's type, provided that its premises hold of the parts. The scope is the declarations that can be seen at a place; a name gets its type from there.
  > given a: int and b: int, infer a < b: bool
  see :break type-rule, :state
`,
);
