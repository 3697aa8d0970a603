/* Start-up: from the C library's entry to the program's `main(args: int[][])`. */
#include "xi.h"

#include <stdlib.h>

XI_CALL void _Imain_paai(xi_array args);

/* The priority puts this before the initializers of a program's globals, which may allocate or trap.
 * Mach-O has no priorities, so there the library must be the first file that is linked. */
__attribute__((constructor(101))) static void start_library(void) {
  xi_start_output();
  xi_start_heap();
  xi_catch_stack_overflow();
}

static int argument_count;
static char **arguments;

static void run_program(void) {
  const char *name = getenv("XI_PROGRAM_NAME");
  xi_array args = xi_new_array(argument_count, XI_TRACED);
  for (int i = 0; i < argument_count; i++) args[i] = (int64_t)xi_string(i == 0 && name ? name : arguments[i]);
  _Imain_paai(args);
  xi_flush_or_fail();
  exit(EXIT_SUCCESS);
}

/* A C file may bring its own. The linker then drops this one, and with it the need for a Xi `main`. */
__attribute__((weak)) int main(int argc, char **argv) {
  argument_count = argc;
  arguments = argv;
  xi_run_on_deep_stack(run_program);
}
