/* A trap flushes the output, prints its words on standard error and exits with status 3. */
#include "xi.h"

#include <stdio.h>
#include <unistd.h>

enum { TRAP_STATUS = 3 };

/* Skips exit handlers: a stack overflow may have interrupted anything, the collector included. */
_Noreturn void xi_trap(const char *words) {
  xi_flush();
  fputs(words, stderr);
  fputc('\n', stderr);
  _exit(TRAP_STATUS);
}

XI_REPLACEABLE void _I_outOfBounds_p(void) { xi_trap("array index out of bounds"); }

XI_REPLACEABLE void _xi_out_of_bounds(void) { xi_trap("array index out of bounds"); }

XI_REPLACEABLE void _eta_out_of_bounds(void) { xi_trap("array index out of bounds"); }

/* Not replaceable: they must win over the weak stand-ins that let generated code link with the course's library. */
XI_CALL void _I_divisionByZero_p(void) { xi_trap("division by zero"); }
XI_CALL void _I_nullDereference_p(void) { xi_trap("null dereference"); }

/* A trap in the program's own words. */
XI_CALL void _I_fail_pai(xi_array message) {
  xi_flush();
  for (int64_t i = 0; i < xi_length(message); i++) {
    unsigned char bytes[XI_UTF8_LONGEST];
    fwrite(bytes, 1, xi_encode(message[i], bytes), stderr);
  }
  xi_trap("");
}
