/* The keymap's exported show, and whether its board is this keyboard. */
#define GLIM_EXPORT_OVERRIDES 1
#define GLIM_EXPORT_ALONE 1
#define GLIM_EXPORT_LEDS 1
#include GLIM_QMK_SHOW /* NOLINT(bugprone-suspicious-include): the checks must see its data. */

#include "backends/chips/facts.h"
#include "glim_player.h"

#ifdef RGB_MATRIX_SPLIT
#error "glim: a show cannot span the halves of a split keyboard. Remove it to use the driver alone."
#endif

_Static_assert(GLIM_QMK_LEDS == RGB_MATRIX_LED_COUNT,
               "glim: a show needs all of the keyboard's LEDs to be on its IS31FL37xx chips");

/* The optimiser knows the export's constants, so a call that it cannot remove stops the build. */
#define STOPS_THE_BUILD(what)                                                                      \
    __attribute__((error("glim: the show was exported for a board with " what " than this "        \
                         "keyboard. Run glim import qmk, and export it for that board")))

STOPS_THE_BUILD("more or fewer LEDs") void glim_qmk_wrong_led_count(void);
STOPS_THE_BUILD("more or fewer chips") void glim_qmk_wrong_chip_count(void);
STOPS_THE_BUILD("another type of chip") void glim_qmk_wrong_type(void);
STOPS_THE_BUILD("another chip address or bus") void glim_qmk_wrong_address(void);
STOPS_THE_BUILD("another sync setting") void glim_qmk_wrong_sync(void);

#define REQUIRE(condition, complain)                                                               \
    if (!(condition)) {                                                                            \
        if (__builtin_constant_p(condition)) {                                                     \
            complain();                                                                            \
        }                                                                                          \
        return false;                                                                              \
    }

#define EXPORTED glim_exported.config.output.board

__attribute__((always_inline)) static inline bool has_chip(unsigned index) {
    if (index >= GLIM_QMK_CHIPS) {
        return true;
    }
    const glim_chip *chip = &EXPORTED->chips[index];
    /* Two names might be one object, so the compiler is only ever sure that types are equal. */
    if (__builtin_constant_p(chip->address) &&
        !__builtin_constant_p(chip->type == &GLIM_QMK_TYPE)) {
        glim_qmk_wrong_type();
    }
    REQUIRE(chip->type == &GLIM_QMK_TYPE, glim_qmk_wrong_type)
    REQUIRE(chip->address == glim_qmk_chips[index].address, glim_qmk_wrong_address)
    REQUIRE(chip->sync == glim_qmk_chips[index].sync, glim_qmk_wrong_sync)
    REQUIRE(chip->bus == 0, glim_qmk_wrong_address)
    return true;
}

static bool is_at(glim_pin pin, const glim_led *led, const glim_qmk_led *own, unsigned own_pin) {
    return !pin.cs ||
           (led->chip == own->driver &&
            glim_chip_slot(&EXPORTED->chips[led->chip], pin) == (int)glim_qmk_slot(own_pin));
}

/* An imported board keeps a placeholder's index with an LED that is never lit, on any spare pin. */
static bool is_unused(size_t led) {
    const glim_color *trims = EXPORTED->trims;
    return trims && trims[led].r + trims[led].g + trims[led].b == 0;
}

bool glim_qmk_export_fits(void) {
    REQUIRE(EXPORTED->led_count == GLIM_QMK_LEDS, glim_qmk_wrong_led_count)
    REQUIRE(EXPORTED->chip_count == GLIM_QMK_CHIPS, glim_qmk_wrong_chip_count)
    bool fits = has_chip(0) && has_chip(1) && has_chip(2) && has_chip(3);
    /* The keyboard's table is in another file, out of the compiler's sight. */
    for (size_t i = 0; fits && i < GLIM_QMK_LEDS; i++) {
        const glim_led *led = &EXPORTED->leds[i];
        const glim_qmk_led *own = &GLIM_QMK_TABLE[i];
        fits = is_unused(i) || (is_at(led->r, led, own, own->r) &&
                                is_at(led->g, led, own, own->g) && is_at(led->b, led, own, own->b));
    }
    return fits;
}
