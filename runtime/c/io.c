/* The `io` interface. Output goes through C's stdout, so that it stays in order with a C file's printf. */
#include "xi.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BUFFER_BYTES = 1 << 16 };

/* Set while stdout's buffer is changing: a signal handler that flushed then could write it twice. */
static volatile sig_atomic_t writing;

bool xi_flush(void) {
  writing = true;
  bool written = fflush(stdout) == 0 && !ferror(stdout);
  writing = false;
  return written;
}

static _Noreturn void fail_to_write(void) {
  fputs("cannot write to standard output\n", stderr);
  _exit(EXIT_FAILURE);
}

void xi_flush_or_fail(void) {
  if (!xi_flush()) fail_to_write();
}

/* A program that is stopped in an endless loop still shows what it printed before. */
static void flush_and_die(int number) {
  signal(number, SIG_DFL);
  if (!writing) xi_flush();
  raise(number);
}

void xi_start_output(void) {
  setvbuf(stdout, xi_new_buffer(BUFFER_BYTES), isatty(STDOUT_FILENO) ? _IOLBF : _IOFBF, BUFFER_BYTES);
  signal(SIGPIPE, SIG_DFL); /* A closed pipe ends the program, even if the parent ignores the signal. */
  if (signal(SIGINT, flush_and_die) == SIG_IGN) signal(SIGINT, SIG_IGN);
  if (signal(SIGTERM, flush_and_die) == SIG_IGN) signal(SIGTERM, SIG_IGN);
}

static inline void put(int byte, FILE *out) {
  if (putc_unlocked(byte, out) == EOF) fail_to_write();
}

static void write_text(xi_array text, bool end_line) {
  FILE *out = stdout;
  writing = true;
  for (int64_t i = 0, length = xi_length(text); i < length; i++) {
    if ((uint64_t)text[i] < 0x80) {
      put(text[i], out);
    } else {
      unsigned char bytes[XI_UTF8_LONGEST];
      for (int k = 0, count = xi_encode(text[i], bytes); k < count; k++) put(bytes[k], out);
    }
  }
  if (end_line) put('\n', out);
  writing = false;
}

XI_REPLACEABLE void _Iprint_pai(xi_array text) { write_text(text, false); }

XI_REPLACEABLE void _Iprintln_pai(xi_array text) { write_text(text, true); }

/* Bril's `print` is one call for each value, with a space or the end of the line after it. */
static void write_ascii(const char *text, int64_t after) {
  writing = true;
  while (*text) put(*text++, stdout);
  put(after, stdout);
  writing = false;
}

XI_CALL void _I_printInt_pii(int64_t number, int64_t after) {
  char digits[24];
  snprintf(digits, sizeof digits, "%lld", (long long)number);
  write_ascii(digits, after);
}

XI_CALL void _I_printBool_pii(int64_t truth, int64_t after) { write_ascii(truth ? "true" : "false", after); }

XI_CALL void _I_printChar_pii(int64_t code, int64_t after) {
  int64_t length_and_text[] = {2, code, after};
  write_text(length_and_text + 1, false);
}

XI_CALL void _I_printPointer_pii(int64_t pointer, int64_t after) {
  (void)pointer;
  write_ascii("[object Object]", after);
}

XI_CALL void _I_printLine_p(void) { write_ascii("", '\n'); }

static bool refill_input(void);
static xi_bytes input = {NULL, NULL, refill_input};
static bool met_end;

static bool refill_input(void) {
  static unsigned char *buffer;
  if (!buffer) buffer = xi_new_buffer(BUFFER_BYTES);
  static bool exhausted;
  xi_flush_or_fail(); /* A prompt must be seen before the program waits for its answer. */
  while (!exhausted) {
    ssize_t count = read(STDIN_FILENO, buffer, BUFFER_BYTES);
    if (count > 0) {
      input.next = buffer;
      input.end = buffer + count;
      return true;
    }
    if (count < 0 && errno == EAGAIN) poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, -1);
    else exhausted = count == 0 || errno != EINTR;
  }
  return false;
}

static int64_t read_code_point(void) {
  int64_t code = xi_decode(&input);
  if (code == XI_END) met_end = true;
  return code;
}

XI_REPLACEABLE int64_t _Igetchar_i(void) { return read_code_point(); }

XI_REPLACEABLE int64_t _Ieof_b(void) { return met_end; }

static xi_array copy_of(const int64_t *cells, int64_t count, int64_t length) {
  xi_array copy = xi_new_array(length, XI_FLAT);
  memcpy(copy, cells, count * sizeof *cells);
  return copy;
}

XI_REPLACEABLE xi_array _Ireadln_ai(void) {
  enum { USUAL_LINE = 256 };
  int64_t short_line[USUAL_LINE], *line = short_line;
  int64_t room = USUAL_LINE, length = 0, code;
  while ((code = read_code_point()) != XI_END && code != '\n') {
    if (length == room) line = copy_of(line, length, room *= 2);
    line[length++] = code;
  }
  if (code == '\n' && length > 0 && line[length - 1] == '\r') length--;
  return copy_of(line, length, length);
}
