/* The short way through a stretch of PWM registers that are simply to be as wanted.
 *
 * The long way, from a chip's turn through its controls and its page to one burst, takes several
 * times the work of the burst itself, and a small budget has it taken for nearly every one. Until
 * something else happens to the wire it would always end here, so the flush comes straight back. */
#include "backends/wire/driver.h"

#if GLIM_HURRIES

/* Finds the last change of a burst that begins with one, and bridges gaps shorter than `reach`. */
GLIM_FOLDED const uint8_t *last_change(const uint8_t *last, const uint8_t *end, size_t apart,
                                       size_t reach) {
    for (;;) {
        const uint8_t *at = last + reach + 1 < end ? last + reach + 1 : end;
        do {
            at--;
        } while (at[0] == at[apart]);
        if (at == last) {
            return last;
        }
        last = at;
    }
}

/* Moves the cursor to the next burst and returns its length, or 0 to leave it to the long way. */
GLIM_FOLDED size_t find_burst(const glim_wire *wire, size_t longest) {
    const glim_stretch *stretch = &wire->stretch;
    glim_scan *scan = &wire->current->scan;
    const uint8_t *first = stretch->held + scan->cursor - stretch->apart;
    size_t rest = (size_t)(stretch->end - scan->cursor);
    const size_t same = glim_same_bytes(first, first + stretch->apart, rest);
    scan->cursor = (uint8_t)(scan->cursor + same);
    if (same == rest) {
        return 0;
    }
    first += same;
    rest -= same;
    const uint8_t *end = first + (longest < rest ? longest : rest);
    const size_t reach = wire->transfer.head_size + 2U;
    const uint8_t *last = last_change(first, end, stretch->apart, reach);
    const bool may_be_cut = longest < rest ? GLIM_CUTS_LATE : stretch->ends_page;
    return last + reach < end || may_be_cut ? (size_t)(last - first) + 1 : 0;
}

bool glim_wire_hurry(glim_wire *wire) {
    glim_stretch *stretch = &wire->stretch;
    const int longest = wire->longest - wire->transfer.head_size;
    size_t count = stretch->waiting;
    if (!count || (int)count > longest) {
        count = longest > 0 ? find_burst(wire, (size_t)longest) : 0;
        if (!count) {
            stretch->end = 0;
            return false;
        }
    }
    stretch->waiting = (uint8_t)count;
    if (glim_wire_spend(wire, glim_write_clocks(wire->transfer.head_size + (unsigned)count))) {
        glim_scan *scan = &wire->current->scan;
        const size_t first = scan->cursor;
        uint8_t *held = stretch->held + first;
        stretch->waiting = 0;
        scan->cursor = (uint8_t)(first + count);
        glim_wire_frame(wire, (uint8_t)(stretch->first_register + first), held, (uint8_t)count);
        __builtin_memcpy(held, held - stretch->apart, count);
    }
    return true;
}

#endif
