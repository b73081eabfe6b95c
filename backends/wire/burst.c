/* Banks of registers: written whole, or by the cheapest bursts that cover what has changed. */
#include "backends/wire/driver.h"

bool glim_wire_sweep(glim_wire *wire, const glim_bank *bank, uint8_t half, const uint8_t *bytes) {
    glim_driver *driver = wire->current;
    uint8_t count = glim_wire_reach(wire, (uint8_t)(bank->page + half));
    if (!count) {
        return false;
    }
    const uint8_t rest = (uint8_t)(bank->counts[half] - driver->part);
    count = glim_lesser(count, rest);
    if (driver->flags & DRIVER_REFRESHING) {
        count = glim_lesser(count, driver->owed);
    }
    if (bytes) {
        bytes += driver->part + (half ? bank->counts[0] : 0);
    } else {
        bytes = __builtin_memset(wire->scratch, 0xFF, sizeof wire->scratch);
        count = glim_lesser(count, sizeof wire->scratch);
    }
    if (!glim_wire_write(wire, (uint8_t)(bank->first + driver->part), bytes, count)) {
        return false;
    }
    driver->part = (uint8_t)(driver->part + count);
    return count == rest;
}

bool glim_wire_sweep_pwm(glim_wire *wire, uint8_t half) {
    const glim_driver *driver = wire->current;
    return !(driver->flags & DRIVER_KNOWN) ||
           glim_wire_sweep(wire, &driver->chip->type->pwm, half, glim_held_pwm(driver));
}

bool glim_wire_sweep_scaling(glim_wire *wire, uint8_t half) {
    const glim_driver *driver = wire->current;
    const glim_bank *bank = &driver->chip->type->scaling;
    return glim_wire_sweep(
        wire, bank, half,
        glim_controls_of(driver) ? driver->controls->scaling + glim_bank_size(bank) : NULL);
}

/* One page of a glim_changes, with `wanted` and `held` moved on to its first register. */
typedef struct page_view {
    const uint8_t *wanted;
    uint8_t *held;
    uint8_t (*target)(const glim_driver *driver, unsigned index);
    const uint8_t *special;
    const glim_driver *driver;
    uint8_t base, count;
} page_view;

static inline uint8_t target_at(const page_view *page, uint8_t at) {
    return GLIM_OPTIONAL(page->target) && (!page->special || page->special[at])
               ? page->target(page->driver, (unsigned)page->base + at)
               : page->wanted[at];
}

static inline bool differs(const page_view *page, uint8_t at) {
    return target_at(page, at) != page->held[at];
}

GLIM_HOT size_t glim_same_bytes(const uint8_t *a, const uint8_t *b, size_t count) {
    const uint8_t *const start = a;
    const uint8_t *const after_words = a + count / sizeof(unsigned long) * sizeof(unsigned long);
    while (GLIM_READS_WORDS && a != after_words) {
        unsigned long left, right;
        __builtin_memcpy(&left, a, sizeof left);
        __builtin_memcpy(&right, b, sizeof right);
        a += sizeof left;
        b += sizeof right;
        if (left != right) {
            return (size_t)(a - start) - sizeof left + (unsigned)__builtin_ctzl(left ^ right) / 8;
        }
    }
    for (; a != start + count && *a == *b; b++) {
        a++;
    }
    return (size_t)(a - start);
}

/* Returns the first register from `at` on that differs, or the page's count. */
static uint8_t next_change(const page_view *page, uint8_t at) {
    for (; at < page->count; at++) {
        if (SIZE_MAX > 0xFFFF && page->wanted != page->held) {
            at = (uint8_t)(at +
                           glim_same_bytes(page->wanted + at, page->held + at, page->count - at));
            if (at == page->count || !page->target) {
                break;
            }
        } else if (GLIM_OPTIONAL(page->special) && !page->special[at]) {
            continue;
        }
        if (differs(page, at)) {
            break;
        }
    }
    return at;
}

/* Returns the last register of the first burst of a cheapest plan.
 *
 * A gap is worth bridging while its bytes cost less than a new burst. If the stretch so joined is
 * longer than one write, it must be cut, and a cut costs the overhead less the gap that it saves.
 * Going backwards, `cost` is that of the cheapest cuts from here on. It never falls, and one cut
 * adds less than 32, so `cut_at` can keep the nearest cut for each cost in a ring. */
static uint8_t plan_burst(const page_view *page, uint8_t first, uint8_t longest, uint8_t head) {
    uint8_t last = first;
    for (uint8_t at = first; ++at < page->count && (uint8_t)(at - last) <= (uint8_t)(head + 2);) {
        if (differs(page, at)) {
            /* Cutting as late as possible takes less code and time, and a few clocks more. */
            if (GLIM_CUTS_LATE && (uint8_t)(at - first) >= longest) {
                break;
            }
            last = at;
        }
    }
    if (GLIM_CUTS_LATE || (uint8_t)(last - first) < longest) {
        return last;
    }

    const uint8_t overhead = (uint8_t)(11 + 9 * head);
    uint8_t cut_at[32];
    __builtin_memset(cut_at, last, sizeof cut_at);
    uint8_t cost = 0;
    uint8_t cut_cost = overhead;
    for (uint8_t at = last; at-- > first;) {
        if (!differs(page, at)) {
            cut_cost = (uint8_t)(cut_cost - 9);
            continue;
        }
        cut_at[(uint8_t)(cost + cut_cost) % 32] = at;
        cut_cost = overhead;
        while ((uint8_t)(cut_at[cost] - at) >= longest) {
            cost = (uint8_t)(cost + 1) % 32;
        }
    }
    return cut_at[cost];
}

/* Leaves the PWM registers from `first` on to the short way, as far as they suit it. */
static inline bool start_stretch(glim_wire *wire, const page_view *page,
                                 const glim_changes *changes, uint8_t first) {
#if GLIM_HURRIES
    const uint8_t *special = page->special;
    if (changes->scan != &page->driver->scan || (page->driver->flags & DRIVER_SINGLE_WRITES) ||
        (special ? special[first] : page->target != NULL)) {
        return false;
    }
    const size_t end =
        special ? first + glim_length_of_run(special + first, page->count - first) : page->count;
    wire->stretch = (glim_stretch){page->held, (uint16_t)(page->held - page->wanted),
                                   changes->bank->first, (uint8_t)end, end == page->count};
    changes->scan->cursor = first;
    return glim_wire_hurry(wire);
#else
    (void)wire, (void)page, (void)changes, (void)first;
    return false;
#endif
}

/* Queues the burst that starts at `first`, if the budget has room. */
static inline void send_burst(glim_wire *wire, const page_view *page, const glim_changes *changes,
                              uint8_t first, uint8_t longest) {
    const uint8_t end = (uint8_t)(plan_burst(page, first, longest, wire->transfer.head_size) + 1U);
    if (glim_wire_write(wire, (uint8_t)(changes->bank->first + first), page->held + first,
                        (uint8_t)(end - first))) {
        changes->scan->cursor = end;
        for (uint8_t at = first; at < end; at++) {
            page->held[at] = target_at(page, at);
        }
    }
}

static inline bool send_changes(glim_wire *wire, const glim_changes *changes) {
    const glim_bank *bank = changes->bank;
    glim_scan *scan = changes->scan;
    const uint8_t base = scan->half ? bank->counts[0] : 0;
    const page_view page = {changes->wanted + base,  changes->held + base, changes->target,
                            changes->special,        wire->current,        base,
                            bank->counts[scan->half]};
    const uint8_t first = next_change(&page, scan->cursor);
    if (first == page.count) {
        scan->cursor = 0;
        scan->half = !scan->half && bank->counts[1];
        return true;
    }
    const uint8_t longest = glim_wire_reach(wire, (uint8_t)(bank->page + scan->half));
    if (longest && !start_stretch(wire, &page, changes, first)) {
        send_burst(wire, &page, changes, first, longest);
    }
    return false;
}

#ifndef GLIM_MINIMAL /* With one caller, send_changes melts into it. */
bool glim_wire_send_changes(glim_wire *wire, const glim_changes *changes) {
    return send_changes(wire, changes);
}
#endif

bool glim_wire_paint(glim_wire *wire) {
    glim_driver *driver = wire->current;
    const glim_controls *controls = glim_controls_of(driver);
    const bool only_breaths = controls && controls->breath && !glim_is_falling(driver);
    const glim_changes changes = {&driver->chip->type->pwm,
                                  &driver->scan,
                                  driver->pwm,
                                  glim_held_pwm(driver),
                                  controls ? controls->pwm_target : NULL,
                                  only_breaths ? controls->breath->held : NULL};
    return send_changes(wire, &changes);
}

void glim_wire_rescan(const glim_driver *driver, const glim_bank *bank, glim_scan *scan) {
    const bool two_pages = bank->counts[1];
    if (!scan->pages_left) {
        scan->cursor = 0;
        scan->half = two_pages && driver->page == (uint8_t)(bank->page + 1);
    }
    scan->pages_left = (uint8_t)(1 + two_pages + (scan->cursor != 0));
}
