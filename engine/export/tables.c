/* What the engine would work out from the board as it starts, as C: see glim/tables.h. */
#include <math.h>
#include <stdlib.h>

#include "engine/core/layout.h"
#include "engine/export/writer.h"
#include "engine/output/state.h"

/* Straight lines between a table's entries may be this many PWM steps off the curve. */
#define MOST_GAMMA_ERROR 0.05

static double light_of(const glim_curve *curve, double value) {
    if (curve->point_count == 0) {
        return pow(value, (double)glim_curve_exponent(curve));
    }
    const double place = value * (curve->point_count - 1);
    const double below = (double)curve->points[(size_t)floor(place)];
    return below + ((double)curve->points[(size_t)ceil(place)] - below) * (place - floor(place));
}

/* A straight line has no table, since 8-bit values must come through it exactly. */
static bool suits_table(const glim_curve *curve) {
    const int samples = 64; /* In each step. */
    bool close = curve->point_count > 0 || glim_curve_exponent(curve) != 1;
    for (int step = 0; step < GLIM_GAMMA_STEPS; step++) {
        const double from = light_of(curve, (double)step / GLIM_GAMMA_STEPS);
        const double to = light_of(curve, (double)(step + 1) / GLIM_GAMMA_STEPS);
        for (int i = 0; i < samples; i++) {
            const double share = (double)i / samples;
            const double real = light_of(curve, (step + share) / GLIM_GAMMA_STEPS);
            close &= fabs(from + (to - from) * share - real) * 255 <= MOST_GAMMA_ERROR;
        }
    }
    return close;
}

static bool is_same_curve(const glim_curve *a, const glim_curve *b) {
    return a->points == b->points && glim_curve_exponent(a) == glim_curve_exponent(b);
}

/* Returns the number of the table that serves a colour, or 0 if none can. */
static size_t define_gamma(glim_writer *writer, const glim_board *board, size_t color) {
    const glim_curve *curve = board->gamma;
    while (!is_same_curve(curve, &board->gamma[color])) {
        curve++;
    }
    if (!suits_table(curve)) {
        writer->survey.features |= GLIM_FEATURE_CURVES;
        return 0;
    }
    if (curve == &board->gamma[color]) {
        glim_put(writer, "static const uint16_t gamma_%zu[] = {", color + 1);
        for (size_t i = 0; i <= GLIM_GAMMA_STEPS + 1; i++) {
            glim_put_separator(writer, i, 12);
            const double value = fmin((double)i / GLIM_GAMMA_STEPS, 1);
            glim_put(writer, "%ld", lround(light_of(curve, value) * UINT16_MAX));
        }
        glim_put(writer, "\n};\n");
    }
    return (size_t)(curve - board->gamma) + 1;
}

static void define_positions(glim_writer *writer, const float *positions, size_t led_count) {
    glim_put(writer, "static const float positions_1[2 * %zu + GLIM_POSITION_PADDING] = {",
             led_count);
    for (size_t i = 0; i < 2 * led_count; i++) {
        glim_put_separator(writer, i, 7);
        glim_put_float(writer, positions[i]);
    }
    glim_put(writer, "\n};\n");
}

static void define_channels(glim_writer *writer, const glim_output_chip *chip, size_t number) {
    glim_put(writer, "static const glim_strip strips_%zu[] = {", number);
    for (size_t i = 0; i < chip->strip_count; i++) {
        const glim_strip strip = chip->strips[i];
        glim_put_separator(writer, i, 5);
        glim_put(writer, "{%lu, %d, %d, %d}", (unsigned long)strip.first_led, strip.count,
                 strip.kind, strip.leads);
    }
    glim_put(writer, "\n};\nstatic const slot slots_%zu[] = {", number);
    for (size_t i = 0; i < chip->count; i++) {
        glim_put_separator(writer, i, 16);
        glim_put(writer, "%u", glim_slot_of(chip, i));
    }
    glim_put(writer, "\n};\n");
}

static void define_wirings(glim_writer *writer, const glim_output *output, glim_wiring *wirings) {
    const size_t count = output->board->chip_count;
    glim_put(writer, "%s",
             writer->survey.features & GLIM_FEATURE_DRAFTS
                 ? "typedef uint16_t slot;\n"
                 : "#if GLIM_EXPORT_ALONE\ntypedef uint8_t slot;\n#else\ntypedef uint16_t "
                   "slot;\n#endif\n");
    for (size_t i = 0; i < count; i++) {
        if (output->chips[i].count > 0) {
            define_channels(writer, &output->chips[i], i + 1);
        }
    }
    glim_put(writer, "static const glim_wiring wirings_1[] = {\n");
    for (size_t i = 0; i < count; i++) {
        const glim_output_chip *chip = &output->chips[i];
        wirings[i] = (glim_wiring){.channel_count = chip->count,
                                   .without_fades = !writer->survey.faded_chips[i]};
        glim_put(writer, "    {");
        if (chip->count > 0) {
            glim_put(writer, ".strips = strips_%zu, .slots = slots_%zu, ", i + 1, i + 1);
        }
        glim_put(writer, ".strip_count = %d, .channel_count = %d", chip->strip_count, chip->count);
        glim_put_count_field(writer, "without_fades", wirings[i].without_fades);
        glim_put(writer, ",\n     .top_gain = %d, .factors = {", chip->top_gain);
        for (size_t kind = 0; kind < GLIM_PIN_KINDS; kind++) {
            glim_put(writer, "%s%lu", kind ? ", " : "", (unsigned long)chip->factors[kind]);
        }
        glim_put(writer, "}");
        glim_put_float_field(writer, "unit_ma", chip->unit_ma);
        glim_put(writer, "},\n");
    }
    glim_put(writer, "};\n");
}

static void define_all(glim_writer *writer, const glim_output *output, float *positions) {
    const glim_board *board = output->board;
    const glim_layout layout =
        glim_layout_of(board, (glim_window){0}, positions, positions + board->led_count);
    glim_put(writer,
             "/* These follow from the rest of the board. To change that, export again. */\n");
    define_positions(writer, positions, board->led_count);
    if (board->chip_count > 0) {
        define_wirings(writer, output, writer->wirings);
    }
    size_t gammas[3];
    for (size_t c = 0; c < 3; c++) {
        gammas[c] = define_gamma(writer, board, c);
    }
    glim_put(
        writer,
        "static const glim_board_tables tables_1 = {\n    .x = positions_1, .y = positions_1 + %zu",
        board->led_count);
    glim_put_float_field(writer, "width", layout.width);
    glim_put_float_field(writer, "height", layout.height);
    glim_put(writer, ", .columns = %d, .rows = %d,\n    %s.gamma = {", layout.columns, layout.rows,
             board->chip_count > 0 ? ".wirings = wirings_1, " : "");
    for (size_t c = 0; c < 3; c++) {
        glim_put(writer, "%s%s", c ? ", " : "",
                 gammas[c] ? glim_c_name_of("gamma", gammas[c]).text : "NULL");
    }
    glim_put(writer, "},\n};\n\n");
    writer->tables = (glim_board_tables){.width = layout.width,
                                         .height = layout.height,
                                         .columns = layout.columns,
                                         .rows = layout.rows,
                                         .wirings = writer->wirings};
}

void glim_define_tables(glim_writer *writer) {
    static const glim_bus unused[UINT8_MAX + 1];
    const glim_output_config config = {&writer->job->board->board, unused};
    const size_t size = glim_output_size(&config);
    void *memory = malloc(size);
    float *positions = calloc(2 * config.board->led_count, sizeof *positions);
    glim_output *output = NULL;
    if (!memory || !positions) {
        glim_writer_refuse(writer, NULL, "out of memory");
    } else if (glim_output_init(&output, &config, memory, size) != GLIM_OK) {
        glim_writer_refuse(writer, NULL, "the board's chips cannot be driven");
    } else {
        define_all(writer, output, positions);
    }
    free(memory);
    free(positions);
}
