/* The board as C. */
#include "backends/chips/facts.h"
#include "engine/export/writer.h"
#include "engine/lua/chip_settings.h"
#include "engine/output/levels.h"

static void put_setting_value(glim_writer *writer, const glim_setting *setting, unsigned value) {
    const char *between = "";
    unsigned left = value;
    for (const glim_setting_choice *choice = setting->choices; choice && choice->word && left;
         choice++) {
        const bool in_set = setting->kind == GLIM_SETTING_CHOICE_SET && (left & choice->value);
        if (choice->value == left || in_set) {
            glim_put(writer, "%s%s", between, choice->constant);
            left &= ~choice->value;
            between = " | ";
        }
    }
    if (left || !value) {
        glim_put(writer, setting->kind == GLIM_SETTING_NUMBER_SET ? "%s0x%x" : "%s%u", between,
                 left);
    }
}

/* Prints a line for each setting that is not at its default, and returns how many there were. */
static size_t put_settings(glim_writer *writer, const glim_chip *chip, glim_setting_holder kind,
                           const void *holder, int indent) {
    size_t count = 0;
    for (const glim_setting *setting = glim_chip_settings; setting->name; setting++) {
        bool set = false;
        const bool applies = setting->holder == kind && glim_setting_applies(setting, chip->type);
        for (size_t i = 0; applies && i < setting->count; i++) {
            set |= glim_setting_get(setting, holder, i) != 0;
        }
        if (!set) {
            continue;
        }
        glim_put(writer, "%*s.%s = %s", indent, "", setting->name, setting->count > 1 ? "{" : "");
        for (size_t i = 0; i < setting->count; i++) {
            glim_put(writer, "%s", i ? ", " : "");
            put_setting_value(writer, setting, glim_setting_get(setting, holder, i));
        }
        glim_put(writer, "%s,\n", setting->count > 1 ? "}" : "");
        count++;
    }
    return count;
}

/* GPIO lines are a Linux host's; firmware has glim_pins instead. */
static void define_options(glim_writer *writer, const glim_chip *chip, size_t number) {
    const glim_chip_options *options = chip->options;
    if (options->touch) {
        glim_put(writer, "static const glim_touch chip_%zu_touch = {\n", number);
        const size_t count = put_settings(writer, chip, GLIM_IN_TOUCH, options->touch, 4);
        glim_put(writer, "%s};\n\n", count ? "" : "    0\n");
    }
    glim_put(writer, "static const glim_chip_options chip_%zu_options = {\n", number);
    const size_t count = put_settings(writer, chip, GLIM_IN_OPTIONS, options, 4);
    if (options->touch) {
        glim_put(writer, "    .touch = &chip_%zu_touch,\n", number);
    }
    if (options->mux.type) {
        glim_put(writer, "    .mux = {&glim_tca9548a, 0x%02x, %d},\n", options->mux.address,
                 options->mux.channel);
    }
    glim_put(writer, "%s};\n\n", count || options->touch || options->mux.type ? "" : "    0\n");
}

static void define_chips(glim_writer *writer, const glim_board *board) {
    for (size_t i = 0; i < board->chip_count; i++) {
        if (board->chips[i].options) {
            define_options(writer, &board->chips[i], i + 1);
        }
    }
    glim_put(writer, "static const glim_chip chips[] = {\n");
    for (size_t i = 0; i < board->chip_count; i++) {
        const glim_chip *chip = &board->chips[i];
        glim_put(writer, "    {\n        .type = &glim_%s, .address = 0x%02x",
                 glim_chip_facts_of(chip->type)->name, chip->address);
        glim_put_count_field(writer, "bus", chip->bus);
        glim_put_float_field(writer, "current", chip->current);
        glim_put_count_field(writer, "resistor_ohms", chip->resistor_ohms);
        glim_put(writer, ",\n");
        put_settings(writer, chip, GLIM_IN_CHIP, chip, 8);
        if (chip->options) {
            glim_put(writer, "        .options = &chip_%zu_options,\n", i + 1);
        }
        glim_put(writer, "    },\n");
    }
    glim_put(writer, "};\n\n");
}

static void define_leds(glim_writer *writer, const glim_board *board) {
    glim_put(writer, "/* An LED's number is what glim_engine_key takes. Pins are {SW, CS}. */\n"
                     "#if GLIM_EXPORT_LEDS\n"
                     "static const glim_led leds[] = {\n");
    for (size_t i = 0; i < board->led_count; i++) {
        const glim_led *led = &board->leds[i];
        glim_put(writer, "    {.x = ");
        glim_put_float(writer, led->x);
        glim_put(writer, ", .y = ");
        glim_put_float(writer, led->y);
        glim_put_count_field(writer, "chip", led->chip);
        const glim_pin pins[] = {led->r, led->g, led->b, led->w};
        for (int kind = 0; kind < 4; kind++) {
            if (pins[kind].cs) {
                glim_put(writer, ", .%c = {%d, %d}", "rgbw"[kind], pins[kind].sw, pins[kind].cs);
            }
        }
        const char *name = board->names ? board->names[i] : NULL;
        glim_put(writer, "}, ");
        glim_put_comment(writer, "%zu%s%s", i, name ? " " : "", name ? name : "");
        glim_put(writer, "\n");
    }
    glim_put(writer, "};\n#endif\n\n");
}

static void define_calibration(glim_writer *writer, const glim_board *board) {
    for (const glim_curve *curve = board->gamma; curve < board->gamma + 3; curve++) {
        if (curve->point_count > 0 && !glim_writer_number(writer, curve->points)) {
            glim_put(writer, "static const float curve_%zu[] = {",
                     glim_writer_enrol(writer, curve->points));
            for (size_t i = 0; i < curve->point_count; i++) {
                glim_put_separator(writer, i, 6);
                glim_put_float(writer, curve->points[i]);
            }
            glim_put(writer, "\n};\n\n");
        }
    }
    if (board->trims) {
        glim_put(writer, "static const glim_color trims[] = {");
        for (size_t i = 0; i < board->led_count; i++) {
            glim_put_separator(writer, i, 3);
            glim_put_color(writer, board->trims[i]);
        }
        glim_put(writer, "\n};\n\n");
    }
}

static void put_gamma(glim_writer *writer, const glim_board *board) {
    glim_put(writer, "    .gamma = {");
    for (int c = 0; c < 3; c++) {
        const glim_curve *curve = &board->gamma[c];
        glim_put(writer, "%s", c ? ", " : "");
        if (curve->point_count > 0) {
            glim_put(writer, "{.points = curve_%zu, .point_count = %d}",
                     glim_writer_number(writer, curve->points), curve->point_count);
        } else {
            glim_put(writer, "{.exponent = ");
            glim_put_float(writer, glim_curve_exponent(curve));
            glim_put(writer, "}");
        }
    }
    glim_put(writer, "},\n");
}

void glim_define_board(glim_writer *writer) {
    const glim_board *board = &writer->job->board->board;
    if (board->chip_count > 0) {
        define_chips(writer, board);
    }
    define_leds(writer, board);
    define_calibration(writer, board);
    glim_define_tables(writer);
    glim_put(writer, "static const glim_board board = {\n");
    if (board->chip_count > 0) {
        glim_put(writer, "    .chips = chips, .chip_count = %zu,\n", board->chip_count);
    }
    glim_put(writer,
             "#if GLIM_EXPORT_LEDS\n    .leds = leds,\n#endif\n"
             "    .led_count = %zu, .columns = %d, .rows = %d, .tables = &tables_1,\n",
             board->led_count, board->columns, board->rows);
    put_gamma(writer, board);
    const bool balanced = board->white.r > 0 || board->white.g > 0 || board->white.b > 0;
    glim_put(writer, "    .white = ");
    glim_put_color(writer, balanced ? board->white : (glim_color){1, 1, 1});
    glim_put_float_field(writer, "max_ma", board->max_ma);
    glim_put(writer, "%s,\n};\n\n", board->trims ? ", .trims = trims" : "");
}
