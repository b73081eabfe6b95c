/* QMK's chip driver, on glim's wire. Drawing and flushing only touch memory; the bus is served
 * between key scans, one budget at a time. */
#include "glim_player.h"
#include "i2c_master.h"

/* QMK draws a frame over several scans, and its indicators last. There is no room for a third copy
 * of the registers, so the wire pauses from a frame's first change until its flush, and never shows
 * a colour that was about to be painted over. A frame takes at most one scan for each LED. Changes
 * that no flush follows, as when the lights are off, must not pause it for ever. */
enum { FLUSHED = 0, NEVER_FLUSHED = 1, LONGEST_FRAME_SCANS = 255 };

/* Who has the chips. Whoever gives them up shuts them down, and the next sets them up anew. */
enum { FOR_QMK, FOR_NOBODY, FOR_THE_SHOW };

static uint8_t registers[GLIM_QMK_CHIPS][2 * GLIM_QMK_SLOTS];
static glim_driver drivers[GLIM_QMK_CHIPS];
static glim_wire wire;
static uint8_t pause_scans;
static uint8_t present_role;
static bool leaving; /* For the bootloader or a reset: no more scans will come. */

/* NULL unless the keyboard scales channels, so that only then the factors take memory. */
static uint8_t (*scale)(const uint8_t *wanted, uint8_t value);

static glim_status transfer(void *user, const glim_transfer *sent) {
    (void)user;
    const uint8_t address = (uint8_t)(sent->address << 1);
    const uint8_t reg = sent->head[0];
    const int status =
        sent->in ? i2c_read_register(address, reg, sent->in, sent->size, GLIM_QMK_TIMEOUT_MS)
                 : i2c_write_register(address, reg, sent->out, sent->size, GLIM_QMK_TIMEOUT_MS);
    return status == I2C_STATUS_SUCCESS ? GLIM_OK : GLIM_ERROR_BUS;
}

static const glim_bus bus = {.transfer = transfer};

static void set_sdb(bool high) {
#ifdef GLIM_QMK_SDB
    gpio_write_pin(GLIM_QMK_SDB, high);
#else
    (void)high;
#endif
}

static uint8_t wanted_role(bool asleep) {
    if (asleep) {
        return FOR_NOBODY;
    }
    return glim_qmk_player_is_wanted() && !leaving ? FOR_THE_SHOW : FOR_QMK;
}

/* Uses at most one budget. Returns true if the wire has nothing more to send. */
static bool serve(bool asleep) {
    const uint8_t role = wanted_role(asleep);
    if (role != present_role) {
        present_role = role;
        set_sdb(role != FOR_NOBODY);
        if (role == FOR_QMK) {
            glim_wire_resume(&wire);
        } else {
            glim_wire_suspend(&wire);
        }
        if (!asleep) {
            return false; /* After SDB rises, the bus must be silent for 10 us. */
        }
    }
    if (glim_qmk_player_is_active()) {
        glim_qmk_player_task(role == FOR_THE_SHOW);
        return false;
    }
    if (role == FOR_QMK && pause_scans > NEVER_FLUSHED) {
        pause_scans--;
        return false;
    }
    const bool sent = glim_wire_flush(&wire, timer_read32(), GLIM_BUDGET_CLOCKS) == GLIM_OK;
    if (sent && role == FOR_THE_SHOW) {
        glim_qmk_player_resume();
    }
    return sent;
}

/* ---- The module's hooks ---- */

/* The far half of a split keyboard goes on scanning while it sleeps. */
void housekeeping_task_glim(void) {
    serve(rgb_matrix_get_suspend_state());
    housekeeping_task_glim_kb();
}

/* While the host sleeps, QMK calls this over and over instead: the first time, before it has told
 * RGB Matrix. A keymap may also choose to keep its lights on. */
void suspend_power_down_glim(void) {
#if defined(RGB_MATRIX_SLEEP) && !defined(NO_SUSPEND_POWER_DOWN)
    serve(true);
#else
    serve(rgb_matrix_get_suspend_state());
#endif
    suspend_power_down_glim_kb();
}

bool shutdown_glim(bool jump_to_bootloader) {
    leaving = true;
    return shutdown_glim_kb(jump_to_bootloader);
}

/* ---- What RGB Matrix calls ---- */

void GLIM_QMK_NAME(init_drivers)(void) {
    i2c_init();
#ifdef GLIM_QMK_SDB
    gpio_set_pin_output(GLIM_QMK_SDB);
#endif
    set_sdb(true);
    for (uint8_t i = 0; i < GLIM_QMK_CHIPS; i++) {
        glim_driver_init(&drivers[i], &glim_qmk_chips[i], registers[i], GLIM_QMK_GAIN);
    }
    glim_wire_init(&wire, &bus, drivers, GLIM_QMK_CHIPS, GLIM_REFRESH_MS);
    glim_qmk_player_start(&bus);
}

static uint8_t *registers_of(const glim_qmk_led *led) {
    return registers[GLIM_QMK_CHIPS > 1 ? led->driver : 0];
}

static void draw_channel(uint8_t *chip, unsigned pin, uint8_t value) {
    uint8_t *wanted = chip + glim_qmk_slot(pin);
    if (scale) {
        value = scale(wanted, value);
    }
    if (*wanted != value && pause_scans == FLUSHED) {
        pause_scans = LONGEST_FRAME_SCANS;
    }
    *wanted = value;
}

static void draw(const glim_qmk_led *led, uint8_t red, uint8_t green, uint8_t blue) {
    draw_channel(registers_of(led), led->r, red);
    draw_channel(registers_of(led), led->g, green);
    draw_channel(registers_of(led), led->b, blue);
}

void GLIM_QMK_NAME(set_color)(int index, uint8_t red, uint8_t green, uint8_t blue) {
    if ((unsigned)index < GLIM_QMK_LEDS) {
        glim_qmk_led led;
        memcpy_P(&led, &GLIM_QMK_TABLE[index], sizeof led);
        draw(&led, red, green, blue);
        glim_qmk_player_cover((unsigned)index);
    }
}

void GLIM_QMK_NAME(set_color_all)(uint8_t red, uint8_t green, uint8_t blue) {
    for (int i = 0; i < GLIM_QMK_LEDS; i++) {
        GLIM_QMK_NAME(set_color)(i, red, green, blue);
    }
}

void GLIM_QMK_NAME(flush)(void) {
    if (pause_scans != FLUSHED) {
        pause_scans = FLUSHED;
        glim_wire_commit(&wire, GLIM_ORDER_CHEAPEST);
    }
    glim_qmk_player_present();
    while (leaving && !serve(false)) {
    }
}

#ifdef GLIM_QMK_SHOW
rgb_t glim_qmk_drawn(unsigned led) {
    const glim_qmk_led *pins = &GLIM_QMK_TABLE[led];
    const uint8_t *chip = registers_of(pins);
    return (rgb_t){.r = chip[glim_qmk_slot(pins->r)],
                   .g = chip[glim_qmk_slot(pins->g)],
                   .b = chip[glim_qmk_slot(pins->b)]};
}
#endif

/* ---- What some keyboards call themselves. The linker drops the rest. ---- */

/* The wire sets up all chips together. */
void GLIM_QMK_NAME(init)(uint8_t index) {
    (void)index;
    if (!wire.bus) {
        GLIM_QMK_NAME(init_drivers)();
    }
}

void GLIM_QMK_NAME(update_pwm_buffers)(uint8_t index) {
    (void)index;
    GLIM_QMK_NAME(flush)();
}

/* The chips' own switches and scaling stay at full, and a factor lowers the PWM instead, from the
 * LED's next colour on. Each entry is 255 less the factor, so that all start at full. */
static uint8_t shortfalls[GLIM_QMK_CHIPS][GLIM_QMK_SLOTS];

static uint8_t scale_by_table(const uint8_t *wanted, uint8_t value) {
    const size_t at = (size_t)(wanted - (const uint8_t *)registers);
    const uint8_t shortfall = shortfalls[at / sizeof *registers][at % sizeof *registers];
    return (uint8_t)((value * (255U - shortfall) + 127) / 255);
}

static void set_factors(const glim_qmk_led *led, uint8_t red, uint8_t green, uint8_t blue) {
    uint8_t *chip = shortfalls[led->driver];
    chip[glim_qmk_slot(led->r)] = (uint8_t)~red;
    chip[glim_qmk_slot(led->g)] = (uint8_t)~green;
    chip[glim_qmk_slot(led->b)] = (uint8_t)~blue;
    if ((red & green & blue) != 255) {
        scale = scale_by_table;
    }
}

void GLIM_QMK_NAME(set_led_control_register)(uint8_t index, bool red, bool green, bool blue) {
    glim_qmk_led led;
    memcpy_P(&led, &GLIM_QMK_TABLE[index], sizeof led);
    set_factors(&led, red ? 255 : 0, green ? 255 : 0, blue ? 255 : 0);
}

void GLIM_QMK_NAME(update_led_control_registers)(uint8_t index) { (void)index; }

#if GLIM_QMK_CHIP == 3741
void is31fl3741_set_scaling_registers(const glim_qmk_led *pled, uint8_t red, uint8_t green,
                                      uint8_t blue) {
    set_factors(pled, red, green, blue);
}

void is31fl3741_set_pwm_buffer(const glim_qmk_led *pled, uint8_t red, uint8_t green, uint8_t blue) {
    draw(pled, red, green, blue);
}
#endif
