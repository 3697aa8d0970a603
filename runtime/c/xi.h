/* The Xi run-time library: what its files share.
 *
 * Build options:
 *   XI_COLLECTOR  allocate from Boehm's collector (link with -lgc) instead of an arena
 *   XI_ABI_2019   two results come back in registers, not through a hidden first pointer
 *   XI_ABI_2023   the same
 *   XI_ABI_WIN64  everything that Xi code calls follows Microsoft's calling convention
 *
 * It builds on glibc, musl and macOS, for x86-64 and AArch64. Like Xi itself, it knows one thread. */
#ifndef XI_H
#define XI_H

#define _GNU_SOURCE
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef XI_ABI_WIN64
#define XI_CALL __attribute__((ms_abi))
#else
#define XI_CALL
#endif

/* A program may define a function of the same name, and then its own is the one that is linked. */
#define XI_REPLACEABLE __attribute__((weak)) XI_CALL

/* An array is the address of its cell 0. Its length stands just before. */
typedef int64_t *xi_array;

static inline int64_t xi_length(const int64_t *array) { return array[-1]; }

/* Whether a block may hold pointers. The collector does not look inside a flat one. */
typedef enum { XI_FLAT, XI_TRACED } xi_block_kind;

/* memory.c */
void xi_start_heap(void);
void xi_scan_stack_from(void *top);
xi_array xi_new_array(int64_t length, xi_block_kind kind);
/* Never freed, and unlike a static buffer, never scanned for pointers. */
void *xi_new_buffer(size_t bytes);
void xi_prefer_huge_pages(void *block, size_t bytes);

/* stack.c */
void xi_catch_stack_overflow(void);
_Noreturn void xi_run_on_deep_stack(void (*body)(void));

/* traps.c */
_Noreturn void xi_trap(const char *words);

/* io.c */
void xi_start_output(void);
bool xi_flush(void);
/* Ends the program if its output cannot be written. */
void xi_flush_or_fail(void);

/* utf8.c */
enum { XI_END = -1, XI_UTF8_LONGEST = 4 };

/* Unread bytes. `refill`, if there is one, fetches more and says whether there were any. */
typedef struct {
  const unsigned char *next, *end;
  bool (*refill)(void);
} xi_bytes;

int64_t xi_decode(xi_bytes *bytes);
int xi_encode(int64_t code, unsigned char bytes[XI_UTF8_LONGEST]);
xi_array xi_string(const char *text);

#endif
