/* Banks of registers: written whole, or by the cheapest bursts that cover what has changed. */
#include "backends/wire/driver.h"

/* Returns the number of registers on one page of a bank, and sets the index of the first. */
static uint8_t page_extent(const glim_driver *driver, const glim_bank *bank, uint8_t half,
                           uint8_t *base) {
    const uint8_t page_size = driver->chip->type->page_size;
    *base = half ? page_size : 0;
    const unsigned rest = (unsigned)bank->count - *base;
    return rest < page_size ? (uint8_t)rest : page_size;
}

bool glim_sweep(glim_wire *wire, const glim_bank *bank, uint8_t half, const uint8_t *bytes) {
    glim_driver *driver = wire->current;
    uint8_t count = glim_reach(wire, (uint8_t)(bank->page + half));
    if (!count) {
        return false;
    }
    uint8_t base;
    const uint8_t rest = (uint8_t)(page_extent(driver, bank, half, &base) - driver->part);
    count = glim_lesser(count, rest);
    if (driver->flags & DRIVER_REFRESHING) {
        count = glim_lesser(count, driver->owed);
    }
    if (bytes) {
        bytes += base + driver->part;
    } else {
        bytes = __builtin_memset(wire->scratch, 0xFF, sizeof wire->scratch);
        count = glim_lesser(count, sizeof wire->scratch);
    }
    if (!glim_write(wire, (uint8_t)(bank->first + driver->part), bytes, count)) {
        return false;
    }
    driver->part = (uint8_t)(driver->part + count);
    return count == rest;
}

bool glim_sweep_pwm(glim_wire *wire, uint8_t half) {
    const glim_driver *driver = wire->current;
    return !(driver->flags & DRIVER_KNOWN) ||
           glim_sweep(wire, &driver->chip->type->pwm, half, glim_held_pwm(driver));
}

bool glim_sweep_scaling(glim_wire *wire, uint8_t half) {
    const glim_driver *driver = wire->current;
    const glim_bank *bank = &driver->chip->type->scaling;
    return glim_sweep(wire, bank, half,
                      driver->controls ? driver->controls->scaling + bank->count : NULL);
}

/* One page of a glim_changes. */
typedef struct page_view {
    const glim_changes *changes;
    const glim_driver *driver;
    uint8_t base, count;
} page_view;

static inline uint8_t target_at(const page_view *page, uint8_t at) {
    const glim_changes *changes = page->changes;
    const unsigned index = (unsigned)page->base + at;
    return changes->target ? changes->target(page->driver, index) : changes->wanted[index];
}

static inline bool differs(const page_view *page, uint8_t at) {
    return target_at(page, at) != page->changes->held[page->base + at];
}

/* Returns the first register from `at` on that differs, or the page's count. */
static uint8_t next_change(const page_view *page, uint8_t at) {
    for (; at < page->count; at++) {
#if SIZE_MAX > 0xFFFF
        const glim_changes *changes = page->changes;
        while (changes->wanted && at + sizeof(size_t) < page->count) {
            size_t wanted, held;
            __builtin_memcpy(&wanted, changes->wanted + page->base + at, sizeof wanted);
            __builtin_memcpy(&held, changes->held + page->base + at, sizeof held);
            if (wanted != held) {
                break;
            }
            at = (uint8_t)(at + sizeof(size_t));
        }
#endif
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
    const uint8_t overhead = (uint8_t)(11 + 9 * head);
    uint8_t last = first;
    for (uint8_t at = first; ++at < page->count && (uint8_t)(at - last) <= (uint8_t)(head + 2);) {
        if (differs(page, at)) {
            last = at;
        }
    }
    if ((uint8_t)(last - first) < longest) {
        return last;
    }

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

bool glim_send_changes(glim_wire *wire, const glim_changes *changes) {
    const glim_bank *bank = changes->bank;
    glim_scan *scan = changes->scan;
    page_view page;
    page.changes = changes;
    page.driver = wire->current;
    page.count = page_extent(page.driver, bank, scan->half, &page.base);

    const uint8_t first = next_change(&page, scan->cursor);
    if (first == page.count) {
        scan->cursor = 0;
        scan->half = !scan->half && bank->count > page.count;
        return true;
    }
    const uint8_t longest = glim_reach(wire, (uint8_t)(bank->page + scan->half));
    if (longest) {
        const uint8_t end = plan_burst(&page, first, longest, wire->transfer.head_size) + 1;
        uint8_t *held = changes->held + page.base;
        if (glim_write(wire, (uint8_t)(bank->first + first), held + first, end - first)) {
            for (uint8_t at = first; at < end; at++) {
                held[at] = target_at(&page, at);
            }
            scan->cursor = end;
        }
    }
    return false;
}

bool glim_wire_paint(glim_wire *wire) {
    glim_driver *driver = wire->current;
    const glim_changes changes = {&driver->chip->type->pwm, &driver->scan, driver->pwm,
                                  glim_held_pwm(driver),
                                  driver->controls ? driver->controls->pwm_target : NULL};
    return glim_send_changes(wire, &changes);
}

void glim_rescan(const glim_driver *driver, const glim_bank *bank, glim_scan *scan) {
    const bool two_pages = bank->count > driver->chip->type->page_size;
    if (!scan->pages_left) {
        scan->cursor = 0;
        scan->half = two_pages && driver->page == (uint8_t)(bank->page + 1);
    }
    scan->pages_left = (uint8_t)(1 + two_pages + (scan->cursor != 0));
}

void glim_lower_held(uint8_t *wanted, unsigned count) {
    uint8_t *held = wanted + count;
    for (unsigned i = 0; i < count; i++) {
        held[i] = glim_lesser(held[i], wanted[i]);
    }
}
