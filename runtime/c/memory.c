/* Allocation: from the collector of Boehm, Demers and Weiser, or from an arena that is never freed.
 * Every block is zeroed. A pointer into a block, or just past its end, keeps it alive. */
#include "xi.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define MIB ((size_t)1 << 20)

static size_t heap_limit;

/* By default a hog traps while the machine still has memory, before the kernel picks a process to kill. */
static size_t choose_heap_limit(void) {
  const char *setting = getenv("XI_MAX_MEMORY");
  size_t bytes = setting ? strtoull(setting, NULL, 10) : 0;
  return bytes ? bytes : (size_t)sysconf(_SC_PHYS_PAGES) / 4 * 3 * (size_t)sysconf(_SC_PAGESIZE);
}

static _Noreturn void out_of_memory(void) { xi_trap("out of memory"); }

void *xi_new_buffer(size_t bytes) {
  void *buffer = malloc(bytes);
  if (!buffer) out_of_memory();
  return buffer;
}

/* Filling a big block costs mostly page faults, and huge pages need 512 times fewer. */
void xi_prefer_huge_pages(void *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
  const uintptr_t huge_page = 2 * MIB;
  uintptr_t from = ((uintptr_t)block + huge_page - 1) & -huge_page;
  uintptr_t to = ((uintptr_t)block + bytes) & -huge_page;
  if (from < to) madvise((void *)from, to - from, MADV_HUGEPAGE);
#else
  (void)block, (void)bytes;
#endif
}

#ifdef XI_COLLECTOR

#include <gc/gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>

enum { GRANULE = GC_GRANULE_BYTES, SIZE_CLASSES = 24 };

/* Small blocks are fetched a page at a time, and wait here by kind and size, linked through their first word. */
static void *free_lists[2][SIZE_CLASSES];

/* The collector cannot follow the links between flat blocks, and would hand the same blocks out again. */
static void GC_CALLBACK drop_free_lists(GC_EventType event) {
  if (event == GC_EVENT_MARK_START) memset(free_lists, 0, sizeof free_lists);
}

static void GC_CALLBACK on_heap_growth(GC_word size) {
  (void)size;
  char *from = GC_least_plausible_heap_addr, *to = GC_greatest_plausible_heap_addr;
  xi_prefer_huge_pages(from, to - from);
}

#ifdef __GLIBC__
/* The bounds of the program's own static data. Shared libraries hold no arrays, and would be most of what a
 * collection scans. Other C libraries do not give these bounds, so there the collector finds the data itself. */
extern char __data_start[], _end[];

static void start_collector(void) {
  GC_set_no_dls(1);
  GC_INIT();
  GC_add_roots(__data_start, _end);
}
#else
static void start_collector(void) { GC_INIT(); }
#endif

void xi_start_heap(void) {
  /* Small enough for a core's own cache, so that short-lived arrays reuse memory that is still there. */
  const size_t initial_heap = 3 * MIB / 4;
  heap_limit = choose_heap_limit();
  GC_set_all_interior_pointers(1);
  GC_set_warn_proc(GC_ignore_warn_proc);
  GC_set_free_space_divisor(1); /* Trade space for time: collect about once for each doubling. */
  GC_set_dont_precollect(1);    /* Collecting an empty heap would only slow start-up. */
  start_collector();
  GC_set_on_heap_resize(on_heap_growth);
  GC_set_on_collection_event(drop_free_lists);
  GC_set_max_heap_size(heap_limit);
  GC_set_max_retries(2); /* At the limit, collect before giving up. */
  if (heap_limit > 2 * initial_heap) GC_expand_hp(initial_heap);
}

static void *GC_CALLBACK set_stack_base(void *top) {
  GC_set_stackbottom(NULL, &(struct GC_stack_base){.mem_base = top});
  return NULL;
}

void xi_scan_stack_from(void *top) { GC_call_with_alloc_lock(set_stack_base, top); }

static __attribute__((noinline)) XI_CALL void *allocate_large(size_t bytes, xi_block_kind kind) {
  if (bytes > heap_limit) out_of_memory();
  void *block = kind == XI_FLAT ? GC_malloc_atomic(bytes) : GC_malloc(bytes);
  if (!block) out_of_memory();
  xi_prefer_huge_pages(block, bytes);
  return kind == XI_FLAT ? memset(block, 0, bytes) : block;
}

/* The collector's work for a block of about a page is as much as a program's for filling it. So a run of such blocks of
 * one size, as the rows of a table are, is cut from shared blocks. The price is that one row keeps its neighbours. */
enum { LARGEST_ROW = 8192, ROWS_TOGETHER = 8 };

static struct {
  size_t bytes, seen, left;
  char *next;
} rows;

static __attribute__((noinline)) XI_CALL void *allocate_row(size_t bytes) {
  if (bytes != rows.bytes) {
    rows.bytes = bytes;
    rows.seen = rows.left = 0;
  }
  if (rows.seen++ < ROWS_TOGETHER) return allocate_large(bytes, XI_FLAT);
  size_t stride = (bytes + GRANULE - 1) & -(size_t)GRANULE;
  if (rows.left == 0) {
    rows.next = allocate_large(ROWS_TOGETHER * stride, XI_FLAT);
    rows.left = ROWS_TOGETHER;
  }
  void *row = rows.next;
  rows.next += stride;
  rows.left--;
  return row;
}

static inline void *pop(void **list) {
  void **block = *list;
  *list = *block;
  *block = NULL;
  return block;
}

/* Leaves every block on the list zeroed but for its link, as the collector itself does with traced ones. */
static __attribute__((noinline)) XI_CALL void *refill_and_pop(size_t size_class, xi_block_kind kind) {
  size_t bytes = (size_class + 1) * GRANULE;
  void **list = &free_lists[kind][size_class];
  GC_generic_malloc_many(bytes, kind == XI_FLAT ? GC_I_PTRFREE : GC_I_NORMAL, list);
  if (!*list) out_of_memory();
  if (kind == XI_FLAT) {
    for (void **block = *list; block; block = *block) {
      block[1] = NULL;
      for (size_t at = GRANULE; at < bytes; at += GRANULE) memset((char *)block + at, 0, GRANULE);
    }
  }
  return pop(list);
}

static inline void *allocate(size_t bytes, xi_block_kind kind) {
  /* A class holds blocks strictly larger than `bytes`, so that a pointer just past the end is still inside. */
  size_t size_class = bytes / GRANULE;
  if (size_class >= SIZE_CLASSES)
    return kind == XI_FLAT && bytes <= LARGEST_ROW ? allocate_row(bytes) : allocate_large(bytes, kind);
  void **list = &free_lists[kind][size_class];
  return *list ? pop(list) : refill_and_pop(size_class, kind);
}

#else

static char *arena_next;
static size_t arena_left, heap_size;

void xi_start_heap(void) { heap_limit = choose_heap_limit(); }

void xi_scan_stack_from(void *top) { (void)top; }

static void *map_zeroed(size_t bytes) {
  if (bytes > heap_limit - heap_size) out_of_memory();
  void *block = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (block == MAP_FAILED) out_of_memory();
  heap_size += bytes;
  xi_prefer_huge_pages(block, bytes);
  return block;
}

/* A block gets a mapping of its own if it would waste much of a chunk. Chunks grow with the heap. */
static __attribute__((noinline)) XI_CALL void *grow_arena(size_t bytes) {
  size_t chunk = heap_size / 8 > MIB / 4 ? heap_size / 8 : MIB / 4;
  if (bytes > chunk / 4 || chunk > heap_limit - heap_size) return map_zeroed(bytes ? bytes : 1);
  char *block = map_zeroed(chunk);
  arena_next = block + bytes;
  arena_left = chunk - bytes;
  return block;
}

static inline void *allocate(size_t bytes, xi_block_kind kind) {
  (void)kind;
  if (bytes > heap_limit) out_of_memory();
  bytes = (bytes + 7) & -(size_t)8;
  if (bytes >= arena_left) return grow_arena(bytes);
  void *block = arena_next;
  arena_next += bytes;
  arena_left -= bytes;
  return block;
}

#endif

xi_array xi_new_array(int64_t length, xi_block_kind kind) {
  int64_t *block = allocate((length + 1) * sizeof *block, kind);
  block[0] = length;
  return block + 1;
}

/* A negative size arrives as a huge one, and so traps. */
XI_REPLACEABLE void *_I_alloc_i(int64_t bytes) { return allocate(bytes, XI_TRACED); }

XI_REPLACEABLE void *_xi_alloc(int64_t bytes) { return allocate(bytes, XI_TRACED); }

XI_REPLACEABLE void *_eta_alloc(int64_t bytes) { return allocate(bytes, XI_TRACED); }

/* Not replaceable: it must win over the weak stand-in that lets generated code link with the course's library. */
XI_CALL void *_I_allocFlat_i(int64_t bytes) { return allocate(bytes, XI_FLAT); }

/* Bril's blocks are not the collector's: a pointer may leave one, and come back. Each has its size before it. */
static size_t bytes_in_cells;

XI_CALL int64_t *_I_allocCells_ii(int64_t count) {
  if (count <= 0) xi_trap("cannot allocate fewer than one cell");
  if ((uint64_t)count > (heap_limit - bytes_in_cells) / sizeof(int64_t)) out_of_memory();
  int64_t *block = calloc(count + 1, sizeof *block);
  if (!block) out_of_memory();
  bytes_in_cells += count * sizeof *block;
  block[0] = count;
  return block + 1;
}

XI_CALL void _I_freeCells_pi(int64_t *cells) {
  bytes_in_cells -= xi_length(cells) * sizeof *cells;
  free(cells - 1);
}

/* libc's memcpy, under the calling convention of Xi code. */
XI_REPLACEABLE void *_I_memcpy(void *to, const void *from, int64_t bytes) { return memcpy(to, from, bytes); }
