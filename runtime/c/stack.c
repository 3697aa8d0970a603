/* Xi programs recurse deeply, so they get a stack of their own, whatever `ulimit -s` says.
 * Its pages cost nothing until they are touched. Running off its end is a trap like any other. */
#include "xi.h"

#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>

#define STACK_BYTES ((size_t)1 << 30)
#define SMALLEST_STACK_BYTES ((size_t)4 << 20)
#define HANDLER_STACK_BYTES ((size_t)64 << 10)
/* Wider than any frame, so that none can step over it. */
#define GUARD_BYTES ((size_t)16 << 20)

/* A fault between these addresses is an overflow of the stack in use. */
static uintptr_t overflow_from, overflow_to;

static void on_fault(int number, siginfo_t *fault, void *context) {
  (void)context;
  uintptr_t address = (uintptr_t)fault->si_addr;
  if (address >= overflow_from && address < overflow_to) xi_trap("stack overflow");
  xi_flush();
  raise(number); /* A real crash. The handler has been reset, so this one is fatal. */
}

/* Watches the system's stack, where a C file's own `main` stays. */
void xi_catch_stack_overflow(void) {
  sigaltstack(&(stack_t){.ss_sp = xi_new_buffer(HANDLER_STACK_BYTES), .ss_size = HANDLER_STACK_BYTES}, NULL);
  struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESETHAND};
  sigaction(SIGSEGV, &action, NULL);

  struct rlimit limit;
  if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return;
  overflow_to = (uintptr_t)__builtin_frame_address(0);
  overflow_from = overflow_to - limit.rlim_cur - GUARD_BYTES;
}

/* Settles for less where address space is rationed, as by `ulimit -v`, and then leaves most of it to the heap. */
static stack_t map_stack(void) {
  struct rlimit space = {RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_AS, &space);
  for (size_t bytes = STACK_BYTES; bytes >= SMALLEST_STACK_BYTES; bytes /= 2) {
    if (bytes > space.rlim_cur / 4) continue;
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK;
    char *guard = mmap(NULL, GUARD_BYTES + bytes, PROT_READ | PROT_WRITE, flags, -1, 0);
    if (guard == MAP_FAILED) continue;
    mprotect(guard, GUARD_BYTES, PROT_NONE);
    /* Whoever gets past the first megabytes is going deep, and huge pages spare it most page faults. */
    madvise(guard + GUARD_BYTES, bytes - ((size_t)2 << 20), MADV_HUGEPAGE);
    return (stack_t){.ss_sp = guard + GUARD_BYTES, .ss_size = bytes};
  }
  xi_trap("out of memory");
}

/* `body` must end the process: the collector is never told of the old stack again. */
void xi_run_on_deep_stack(void (*body)(void)) {
  ucontext_t context;
  getcontext(&context);
  context.uc_stack = map_stack();
  context.uc_link = NULL;
  makecontext(&context, body, 0);

  overflow_to = (uintptr_t)context.uc_stack.ss_sp;
  overflow_from = overflow_to - GUARD_BYTES;
  xi_scan_stack_from((char *)context.uc_stack.ss_sp + context.uc_stack.ss_size);
  setcontext(&context);
}
