/* Nothing allocates for a frame. */
#include <stdlib.h>

#include "tests/support/test.h"

SUITE(heap);

Test(heap, the_library_refers_to_no_allocator) {
    const outcome symbols =
        shell("nm -u '" TEST_BUILD_DIR "/libglim.a' >needed && grep -c glim_ needed");
    assert_succeeds(symbols);
    cr_assert_str_empty(
        shell("grep -E ' (malloc|calloc|realloc|free|aligned_alloc|mmap|sbrk)$' needed").out);
}

/* The calls to malloc, calloc and realloc, as glibc's libmemusage counts them. */
static long allocations(const char *board, int frames) {
    const outcome counted = shell(
        "LD_PRELOAD=libmemusage.so glim render show.lua --board %s --frames %d --trace /dev/null "
        "2>usage && "
        "sed 's/\x1b[^m]*m//g' usage | awk -F'|' '/alloc[|]/ { n += $2 } END { print n + 0 }'",
        board, frames);
    assert_succeeds(counted);
    return strtol(counted.out, NULL, 10);
}

Test(heap, a_long_render_allocates_no_more_often_than_a_short_one) {
#ifdef __SANITIZE_ADDRESS__
    cr_skip_test("AddressSanitizer replaces the allocator that is counted");
#endif
    write_text(
        "show.lua",
        "return show { effect 'rainbow', shader { function(x, y, t) return x, y, sin(t) end, "
        "opacity = 0.5 },\n"
        "playlist { duration = 2, breathe 'blue', pattern { 'red', 'lime' }, effect 'fire' } }");
    const char *const boards[] = {"tkl", "adafruit-13x9", "status-light"};
    for (int i = 0; i < 3; i++) {
        const long few = allocations(boards[i], 10);
        cr_assert_gt(few, 100);
        cr_assert_eq(allocations(boards[i], 900), few, "%s", boards[i]);
    }
}
