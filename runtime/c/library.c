/* The `conv`, `assert` and `timer` interfaces, and Bril's `int2char`. */
#include "xi.h"

#include <time.h>

typedef struct {
  int64_t value, ok;
} parsed_int;

static parsed_int parse_int(xi_array text) {
  const parsed_int failure = {0, false};
  int64_t length = xi_length(text);
  bool negative = length > 0 && text[0] == '-';
  if (length == negative) return failure;

  uint64_t magnitude = 0, limit = (uint64_t)INT64_MAX + negative;
  for (int64_t i = negative; i < length; i++) {
    uint64_t digit = (uint64_t)text[i] - '0';
    if (digit > 9 || magnitude > (limit - digit) / 10) return failure;
    magnitude = 10 * magnitude + digit;
  }
  return (parsed_int){negative ? -magnitude : magnitude, true};
}

#if defined XI_ABI_2019 || defined XI_ABI_2023
/* C returns a structure of two words in the very registers that this ABI names. */
XI_REPLACEABLE parsed_int _IparseInt_t2ibai(xi_array text) { return parse_int(text); }
#else
XI_REPLACEABLE void _IparseInt_t2ibai(parsed_int *results, xi_array text) { *results = parse_int(text); }
#endif

XI_REPLACEABLE xi_array _IunparseInt_aii(int64_t number) {
  uint64_t magnitude = number < 0 ? -(uint64_t)number : (uint64_t)number;
  char backwards[20];
  int length = 0;
  do backwards[length++] = '0' + magnitude % 10;
  while (magnitude /= 10);
  if (number < 0) backwards[length++] = '-';

  xi_array text = xi_new_array(length, XI_FLAT);
  for (int i = 0; i < length; i++) text[i] = backwards[length - 1 - i];
  return text;
}

XI_REPLACEABLE void _Iassert_pb(int64_t condition) {
  if (!condition) xi_trap("assertion failed");
}

XI_CALL int64_t _I_toChar_ii(int64_t code) {
  if (code < 0 || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) xi_trap("this number is the code of no character");
  return code;
}

enum { SECONDS, MICROSECONDS, TIMESTAMP_CELLS };

XI_REPLACEABLE xi_array _IgetTimestamp_ai(void) {
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  xi_array stamp = xi_new_array(TIMESTAMP_CELLS, XI_FLAT);
  stamp[SECONDS] = now.tv_sec;
  stamp[MICROSECONDS] = now.tv_nsec / 1000;
  return stamp;
}

/* Any array may be passed as a timestamp: a short one traps, and the arithmetic wraps as Xi's does. */
static uint64_t microseconds(xi_array stamp) {
  if (xi_length(stamp) < TIMESTAMP_CELLS) xi_trap("array index out of bounds");
  return (uint64_t)stamp[SECONDS] * 1000000 + (uint64_t)stamp[MICROSECONDS];
}

XI_REPLACEABLE int64_t _ItimestampDifference_iaiai(xi_array later, xi_array earlier) {
  return (int64_t)(microseconds(later) - microseconds(earlier)) / 1000;
}
