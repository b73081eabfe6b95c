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

/* A Cortex-M has no time to search for the best cuts again for every burst. */
#if defined(__ARM_ARCH_PROFILE) && __ARM_ARCH_PROFILE == 'M'
#define CUTS_LATE true
#else
#define CUTS_LATE GLIM_IS_MINIMAL
#endif

/* Short cuts that are worth their flash, unless that is all that counts. */
#if SIZE_MAX > 0xFFFF && !defined(GLIM_MINIMAL)
#define HURRIES true
#else
#define HURRIES false
#endif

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
    for (size_t words = count / sizeof(size_t); GLIM_READS_WORDS && words > 0; words--) {
        size_t left, right;
        __builtin_memcpy(&left, a, sizeof left);
        __builtin_memcpy(&right, b, sizeof right);
        if (left != right) {
            break;
        }
        a += sizeof left;
        b += sizeof right;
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

/* Whether so many registers from `first` on are simply as wanted. */
static bool is_plain(const page_view *page, uint8_t first, uint8_t count) {
    if (!page->target || !page->special) {
        return !page->target;
    }
    const uint8_t *special = page->special + first;
    return !special[0] && glim_same_bytes(special, special + 1, count - 1U) == count - 1U;
}

/* The length of the burst that plan_burst would cut late, for plain registers. */
GLIM_HOT static size_t plain_burst(const uint8_t *wanted, const uint8_t *held, size_t room,
                                   size_t reach) {
    const uint8_t *const start = wanted++;
    const uint8_t *after = wanted; /* The last change so far. */
    while (wanted != start + room) {
        if (*wanted++ != *++held) {
            after = wanted;
        } else if (wanted == after + reach) {
            break;
        }
    }
    return (size_t)(after - start);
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
            if (CUTS_LATE && (uint8_t)(at - first) >= longest) {
                break;
            }
            last = at;
        }
    }
    if (CUTS_LATE || (uint8_t)(last - first) < longest) {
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

/* Queues the burst that starts at `first`, if the budget has room. */
static inline bool send_burst(glim_wire *wire, const page_view *page, const glim_changes *changes,
                              uint8_t first, uint8_t longest) {
    const uint8_t head = wire->transfer.head_size;
    /* To see that a burst does not fit the budget, there is no need to look further than this. */
    const unsigned sight = wire->left_clocks / 8 + 2;
    const uint8_t rest = glim_lesser(longest, (uint8_t)(page->count - first));
    // NOLINTNEXTLINE(clang-analyzer-deadcode.DeadStores): only a Cortex-M reads it.
    const uint8_t room = sight < rest ? (uint8_t)sight : rest;
    const bool plain = HURRIES && CUTS_LATE && is_plain(page, first, room);
    const uint8_t count =
        (uint8_t)(plain ? plain_burst(page->wanted + first, page->held + first, room, head + 2U)
                        : plan_burst(page, first, longest, head) + 1U - first);
    if (!glim_wire_write(wire, (uint8_t)(changes->bank->first + first), page->held + first,
                         count)) {
        return false;
    }
    const uint8_t end = changes->scan->cursor = (uint8_t)(first + count);
    if (plain) {
        __builtin_memcpy(page->held + first, page->wanted + first, count);
    }
    for (uint8_t at = first; !plain && at < end; at++) {
        page->held[at] = target_at(page, at);
    }
    return true;
}

static inline bool send_changes(glim_wire *wire, const glim_changes *changes) {
    const glim_bank *bank = changes->bank;
    glim_scan *scan = changes->scan;
    const uint8_t base = scan->half ? bank->counts[0] : 0;
    const page_view page = {changes->wanted + base,  changes->held + base, changes->target,
                            changes->special,        wire->current,        base,
                            bank->counts[scan->half]};
    uint8_t longest = 0;
    do {
        const uint8_t first = next_change(&page, scan->cursor);
        if (first == page.count && longest) {
            scan->cursor = first; /* True would tell the caller that nothing was written. */
            break;
        }
        if (first == page.count) {
            scan->cursor = 0;
            scan->half = !scan->half && bank->counts[1];
            return true;
        }
        longest = longest ? longest : glim_wire_reach(wire, (uint8_t)(bank->page + scan->half));
        if (!longest || !send_burst(wire, &page, changes, first, longest)) {
            break;
        }
    } while (HURRIES && glim_wire_run(wire) == GLIM_OK); /* The page is still within reach. */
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
