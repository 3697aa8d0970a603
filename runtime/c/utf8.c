/* Text is UTF-8 outside and code points inside. Decoding follows the WHATWG Encoding Standard:
 * each maximal prefix of a sequence that cannot be completed becomes one U+FFFD. */
#include "xi.h"

#include <string.h>

enum { REPLACEMENT = 0xFFFD };

static int peek(xi_bytes *bytes) {
  if (bytes->next == bytes->end && !(bytes->refill && bytes->refill())) return XI_END;
  return *bytes->next;
}

/* The next code point, or XI_END. */
int64_t xi_decode(xi_bytes *bytes) {
  int lead = peek(bytes);
  if (lead == XI_END) return XI_END;
  bytes->next++;
  if (lead < 0x80) return lead;
  if (lead < 0xC2 || lead > 0xF4) return REPLACEMENT;

  int missing = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
  int64_t code = lead & (0x3F >> missing);
  /* The second byte's range rules out overlong forms, surrogates and what lies past U+10FFFF. */
  int lowest = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  int highest = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  for (; missing > 0; missing--) {
    int byte = peek(bytes);
    if (byte < lowest || byte > highest) return REPLACEMENT;
    bytes->next++;
    code = code << 6 | (byte & 0x3F);
    lowest = 0x80;
    highest = 0xBF;
  }
  return code;
}

/* Returns how many bytes it wrote. */
int xi_encode(int64_t code, unsigned char bytes[XI_UTF8_LONGEST]) {
  static const unsigned char lead_marks[] = {0x00, 0xC0, 0xE0, 0xF0};
  if (code < 0 || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) code = REPLACEMENT;
  int trailing = (code > 0x7F) + (code > 0x7FF) + (code > 0xFFFF);
  for (int i = trailing; i > 0; i--, code >>= 6) bytes[i] = 0x80 | (code & 0x3F);
  bytes[0] = lead_marks[trailing] | code;
  return trailing + 1;
}

xi_array xi_string(const char *text) {
  const unsigned char *start = (const unsigned char *)text;
  xi_bytes bytes = {start, start + strlen(text), NULL};
  xi_array string = xi_new_array(bytes.end - start, XI_FLAT);
  int64_t length = 0;
  while (bytes.next < bytes.end) string[length++] = xi_decode(&bytes);
  string[-1] = length;
  return string;
}
