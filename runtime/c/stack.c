/* Xi programs recurse deeply, so they get a stack of their own, whatever `ulimit -s` says.
 * Its pages cost nothing until they are touched. Running off its end is a trap like any other. */
#include "xi.h"

#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>

/* Both are hints, which not every system takes. */
#ifndef MAP_NORESERVE
#define MAP_NORESERVE 0
#endif
#ifndef MAP_STACK
#define MAP_STACK 0
#endif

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
  sigaction(SIGBUS, &action, NULL); /* What macOS sends for a guard page. */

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
    xi_prefer_huge_pages(guard + GUARD_BYTES, bytes - ((size_t)2 << 20));
    return (stack_t){.ss_sp = guard + GUARD_BYTES, .ss_size = bytes};
  }
  xi_trap("out of memory");
}

/* Calls `body` with no frame pointer and no return address, so that a debugger's backtrace ends there.
 * It is in assembly because musl has no makecontext, and macOS has deprecated it. */
static _Noreturn void call_on_stack(char *top, void (*body)(void)) {
#if defined __x86_64__
  __asm__ volatile("mov %0, %%rsp\n xor %%ebp, %%ebp\n push $0\n jmp *%1" : : "d"(top), "a"(body) : "memory");
#elif defined __aarch64__
  /* Under branch protection, a jump may enter a function only through x16 or x17. */
  register void (*entry)(void) __asm__("x16") = body;
  __asm__ volatile("mov sp, %0\n mov x29, #0\n mov x30, #0\n br %1" : : "r"(top), "r"(entry) : "memory");
#else
#error "the library is for x86-64 and AArch64"
#endif
  __builtin_unreachable();
}

/* `body` must end the process: the collector is never told of the old stack again. */
_Noreturn void xi_run_on_deep_stack(void (*body)(void)) {
  stack_t stack = map_stack();
  char *top = (char *)stack.ss_sp + stack.ss_size;
  overflow_to = (uintptr_t)stack.ss_sp;
  overflow_from = overflow_to - GUARD_BYTES;
  xi_scan_stack_from(top);
  call_on_stack(top, body);
}
