/* Records the calls of an x86-64 Linux program and checks them against the ABI. It is loaded with LD_PRELOAD.
 *
 * It puts a breakpoint at each function's entry, and there replaces the return address with that of another
 * breakpoint. So it needs neither the program's source nor ptrace. toolchain/tracer.ts writes the plan and defines the
 * constants in capitals; calls/trace.ts describes the rows and snapshots. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <setjmp.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>
#include <unistd.h>

typedef int64_t word;

enum { INT3 = 0xCC, TRAP_FLAG = 0x100, PAGE = 4096, RSP = 4, REGISTERS = 16, MAX_DEPTH = 1 << 20 };
enum { SEEN_SLOTS = 4 * WORDS_EACH };

/* By their numbers in instructions. */
static const int in_context[REGISTERS] = {REG_RAX, REG_RCX, REG_RDX, REG_RBX, REG_RSP, REG_RBP, REG_RSI, REG_RDI,
                                          REG_R8,  REG_R9,  REG_R10, REG_R11, REG_R12, REG_R13, REG_R14, REG_R15};

/* The plan. Its parts refer to each other by their position in it, in words. */
enum { SCALAR, ARRAY, RECORD };
typedef struct { word kind, first_field, field_count, parts[]; } shape;
enum { IN_REGISTER, ON_STACK, IN_GLOBAL, IN_RESULT_AREA };
typedef struct { word place, where, shape; } value;
enum { RECORDED, CHECKED, CALL_SITE };
typedef struct {
  word address; /* Ascending. */
  word role, probe, is_library, values, input_count, value_count;
  word original_byte, calls, words, is_retired; /* These start as 0. */
} breakpoint;
static struct {
  word entry, callee_saved, first_argument, null_array, output_limit, breakpoint_count;
  breakpoint breakpoints[];
} *plan;
#define IN_PLAN(position) ((void *)((word *)plan + (position)))

/* The trace is a mapped file, so it is complete however the program ends. */
typedef struct { word probe, site, caller, printed_before, printed_after, input, output; } row;
typedef struct { word callee, site, reg, misalignment, culprit; } violation;
static struct {
  word started, row_count, word_count, violation_count, stopped_at;
  violation violations[VIOLATIONS];
  row rows[CALLS];
  word words[WORDS];
} *trace;

typedef struct {
  breakpoint *callee;
  word row, innermost_row, return_address, site, registers[REGISTERS], *values;
} frame;
static frame frames[MAX_DEPTH];
static int depth;

/* What the loader added to the file's addresses. */
static word bias;
static breakpoint *stepping_over;

extern char xi_returned[] __attribute__((visibility("hidden")));
__asm__(".pushsection .text\nxi_returned: int3\n.popsection");

static sigjmp_buf on_wild_read;
static volatile sig_atomic_t reading;

static bool peek(word address, word *content) {
  if (sigsetjmp(on_wild_read, 0)) return reading = false;
  reading = true;
  *content = *(volatile word *)address;
  reading = false;
  return true;
}

static word load(word address) {
  word content;
  return peek(address, &content) ? content : 0;
}

static word snapshots;

/* The tag under which this snapshot has the address already, or else 0, and from now on `tag`. */
static word seen_before(word address, word tag) {
  static struct { word snapshot, address, tag; } seen[SEEN_SLOTS];
  uint64_t slot = (uint64_t)address / 8 % SEEN_SLOTS;
  for (; seen[slot].snapshot == snapshots; slot = (slot + 4099) % SEEN_SLOTS)
    if (seen[slot].address == address) return seen[slot].tag;
  seen[slot].snapshot = snapshots, seen[slot].address = address, seen[slot].tag = tag;
  return 0;
}

/* False if the value does not end before `end`. */
static bool write_value(word content, shape *type, word position, word end) {
  static struct { shape *type; word cells, next, count; } open[2 * WORDS_EACH];
  word first = ++trace->word_count, top = 0;
  for (;;) {
    if (trace->word_count >= end) return false;
    word at = trace->word_count++, *out = &trace->words[at], count = type->field_count, last, tag;
    word cells = content + 8 * type->first_field;
    if (type->kind == SCALAR) *out = content;
    else if (content == 0) *out = type->kind == ARRAY ? plan->null_array : TAG_NULL;
    else if (type->kind == ARRAY && (!peek(content - 8, &count) || (uint64_t)count >> 32)) *out = TAG_WILD;
    else if (count == 0) *out = 0;
    else if (!peek(cells + 8 * (count - 1), &last)) *out = TAG_WILD;
    else if ((tag = seen_before(content, TAG_SEEN - (position * WORDS + at - first)))) *out = tag;
    else {
      *out = type->kind == ARRAY ? count : 0;
      if (trace->word_count + count > end) return false;
      open[top].type = type, open[top].cells = cells, open[top].next = 0, open[top++].count = count;
    }
    while (top > 0 && open[top - 1].next == open[top - 1].count) top--;
    if (top == 0) break;
    word k = open[top - 1].next++;
    content = load(open[top - 1].cells + 8 * k);
    type = IN_PLAN(open[top - 1].type->parts[open[top - 1].type->kind == ARRAY ? 0 : k]);
  }
  trace->words[first - 1] = trace->word_count - first;
  return true;
}

static word read_value(value *it, frame *call, greg_t *now) {
  if (it->place == IN_REGISTER) return now[in_context[it->where]];
  if (it->place == IN_GLOBAL) return load(bias + it->where);
  return load(call->registers[it->place == ON_STACK ? RSP : plan->first_argument] + it->where);
}

static word snapshot(frame *call, greg_t *now, bool at_return) {
  breakpoint *callee = call->callee;
  value *values = IN_PLAN(callee->values);
  word start = trace->word_count, end = start + (1 + at_return) * WORDS_EACH - callee->words;
  bool fits = true;
  snapshots++;
  for (word k = 0; fits && k < (at_return ? callee->value_count : callee->input_count); k++) {
    bool is_kept = at_return && k < callee->input_count && values[k].place != IN_GLOBAL;
    if (!is_kept) call->values[k] = read_value(&values[k], call, now);
    fits = write_value(call->values[k], IN_PLAN(values[k].shape), k, end < WORDS ? end : WORDS);
  }
  callee->words += trace->word_count - start;
  if (!fits) trace->word_count = start;
  return fits ? start : NONE;
}

/* Once for each function and register. A misaligned stack is the caller's fault, and has no register. */
static void report(frame *call, word reg, word misalignment) {
  word culprit = reg != NONE ? call->callee->address : call > frames ? call[-1].callee->address : 0;
  violation found = {call->callee->address, call->site, reg, misalignment, culprit};
  for (violation *old = trace->violations; old < trace->violations + trace->violation_count; old++)
    if (old->reg == reg && old->culprit == culprit) return;
  if (trace->violation_count < VIOLATIONS) trace->violations[trace->violation_count++] = found;
}

static word misalignment_of(frame *call) { return (call->registers[RSP] + 8) & 15; }

/* A callee-saved register holds this during a call, so that any write to it shows. */
static word canary(int reg) { return 0x5afe000000000000 + ((word)depth << 8) + reg; }

static void enter(breakpoint *callee, greg_t *now) {
  frame *caller = depth > 0 ? &frames[depth - 1] : NULL, *call = &frames[depth];
  if (depth == MAX_DEPTH || (caller && caller->callee->is_library)) return;
  word *return_address = (word *)now[REG_RSP];
  bool is_tail_call = *return_address == (word)xi_returned;
  *call = (frame){callee, NONE, caller ? caller->innermost_row : NONE, *return_address};
  call->site = is_tail_call ? caller->site : *return_address - 1 - bias;
  for (int reg = 0; reg < REGISTERS; reg++) call->registers[reg] = now[in_context[reg]];
  /* A function that was itself called with a misaligned stack only passes that on. */
  word misalignment = misalignment_of(call);
  if (misalignment && !(caller && misalignment_of(caller) == misalignment)) report(call, NONE, misalignment);

  bool is_full = trace->row_count == CALLS || callee->calls++ >= CALLS_EACH;
  if (callee->role == RECORDED && trace->row_count < CALLS) {
    call->values = malloc(callee->value_count * sizeof(word));
    word input = is_full ? NONE : snapshot(call, now, false);
    row entered = {callee->probe, call->site, call->innermost_row, ftell(stdout), NONE, input, NONE};
    trace->rows[trace->row_count] = entered;
    call->row = call->innermost_row = trace->row_count++;
    if (input == NONE) callee->role = CHECKED;
  }
  callee->is_retired = is_full;
  *return_address = (word)xi_returned;
  depth++;
  for (int reg = 0; reg < REGISTERS; reg++)
    if (plan->callee_saved >> reg & 1) now[in_context[reg]] = canary(reg);
}

/* The registers are put right, so that a caller is not blamed for what its callee did to them. */
static void leave(greg_t *now) {
  frame *call = &frames[depth - 1];
  if (now[REG_RSP] != call->registers[RSP] + 8) report(call, RSP, 0);
  for (int reg = 0; reg < REGISTERS; reg++) {
    if (!(plan->callee_saved >> reg & 1)) continue;
    if (now[in_context[reg]] != canary(reg)) report(call, reg, 0);
    now[in_context[reg]] = call->registers[reg];
  }
  if (call->row != NONE) {
    row *it = &trace->rows[call->row];
    if (it->input != NONE) it->output = snapshot(call, now, true);
    it->printed_after = ftell(stdout);
  }
  free(call->values);
  now[REG_RIP] = call->return_address;
  now[REG_RSP] = call->registers[RSP] + 8;
  depth--;
}

static struct sigaction displaced[NSIG];

/* Notes where the program stopped, saves its output, and leaves the rest to whoever had the signal before. */
static void on_fatal(int number, siginfo_t *info, void *context) {
  if (reading && number != SIGTERM) siglongjmp(on_wild_read, 1);
  if (!trace->stopped_at) trace->stopped_at = ((ucontext_t *)context)->uc_mcontext.gregs[REG_RIP] - bias;
  fflush(stdout);
  sigaction(number, &displaced[number], NULL);
  if (info->si_code <= 0) raise(number); /* A fault comes again by itself. */
}

static void handle(int number, void (*handler)(int, siginfo_t *, void *)) {
  struct sigaction action = {.sa_sigaction = handler, .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER};
  sigaction(number, &action, &displaced[number]);
}

static void arm(breakpoint *it, bool armed) {
  *(unsigned char *)(bias + it->address) = armed ? INT3 : it->original_byte;
}

static int by_address(const void *address, const void *it) {
  word difference = *(const word *)address - ((const breakpoint *)it)->address;
  return (difference > 0) - (difference < 0);
}

static void on_trap(int number, siginfo_t *info, void *context) {
  greg_t *now = ((ucontext_t *)context)->uc_mcontext.gregs;
  if (stepping_over) {
    arm(stepping_over, true);
    stepping_over = NULL;
    now[REG_EFL] &= ~TRAP_FLAG;
    return;
  }
  if (now[REG_RIP] - 1 == (word)xi_returned && depth > 0) return leave(now);
  word address = now[REG_RIP] - 1 - bias;
  breakpoint *hit = bsearch(&address, plan->breakpoints, plan->breakpoint_count, sizeof *hit, by_address);
  if (!hit) return on_fatal(number, &(siginfo_t){.si_code = SI_USER}, context);
  if (!trace->started++) { /* By now the program's library has set its own handlers. */
    const int fatal[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTERM};
    for (size_t k = 0; k < sizeof fatal / sizeof *fatal; k++) handle(fatal[k], on_fatal);
  }
  now[REG_RIP]--;
  arm(hit, false);
  if (hit->role == CALL_SITE) {
    /* The first call from each place is checked, even if its callee is past the limit. */
    for (word k = 0; k < plan->breakpoint_count; k++)
      if (plan->breakpoints[k].is_retired) arm(&plan->breakpoints[k], true);
    return;
  }
  enter(hit, now);
  if (hit->is_retired) return;
  stepping_over = hit;
  now[REG_EFL] |= TRAP_FLAG;
}

/* The file that the variable names, grown to `bytes` unless that is 0. */
static void *map(const char *variable, off_t bytes) {
  int file = open(getenv(variable), O_RDWR);
  if (bytes && ftruncate(file, bytes)) return MAP_FAILED;
  void *start = mmap(NULL, lseek(file, 0, SEEK_END), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  close(file);
  return start;
}

__attribute__((constructor)) static void start_tracer(void) {
  static char handler_stack[1 << 16];
  unsetenv("LD_PRELOAD");
  plan = map("XI_TRACER_PLAN", 0);
  trace = map("XI_TRACER_TRACE", sizeof *trace);
  if (plan == MAP_FAILED || trace == MAP_FAILED) return;
  /* Unlike a pipe, a file can tell how much has been printed. */
  dup2(open(getenv("XI_TRACER_OUTPUT"), O_WRONLY), STDOUT_FILENO);
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){plan->output_limit, plan->output_limit});
  sigaltstack(&(stack_t){.ss_sp = handler_stack, .ss_size = sizeof handler_stack}, NULL);
  handle(SIGTRAP, on_trap);
  bias = getauxval(AT_ENTRY) - plan->entry;
  for (breakpoint *it = plan->breakpoints; it < plan->breakpoints + plan->breakpoint_count; it++) {
    if (mprotect((void *)((bias + it->address) & -PAGE), PAGE, PROT_READ | PROT_WRITE | PROT_EXEC)) return;
    it->original_byte = *(unsigned char *)(bias + it->address);
    arm(it, true);
  }
}
