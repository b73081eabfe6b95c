/* Conway's game of life, on a torus. It starts afresh after a fixed number of generations, so any
 * moment of any day can be reached by replaying no more than that many. */
#include "effects/common.h"

#define GENERATIONS_PER_SECOND 5
#define GENERATIONS_PER_ROUND 256u

/* A smaller world dies at once, so a small board shows a corner of one. A larger canvas than the
 * largest world shows its cells enlarged. */
#define MIN_SIDE 8
#define MAX_SIDE 256

enum { SHARE = 1, COLORS };

static const glim_param options[] = {
    FORWARD_SPEED, DENSITY(0.35f, "The share of cells that are alive at the start of a round"),
    PALETTE(&glim_palette_lagoon, "Colours from dying cells, through old ones, to the newborn")};

typedef struct world {
    size_t columns, rows;
    uint32_t generation;
    float part;      /* How far the picture has changed from the generation before. */
    uint8_t cells[]; /* Each cell's history: bit n is whether it lived n generations ago. */
} world;

static size_t side_of(uint16_t cells) { return (size_t)glim_clamp(cells, MIN_SIDE, MAX_SIDE); }

static glim_needs measure(const glim_layer *layer, const glim_layout *layout, size_t block) {
    (void)layer;
    (void)block;
    return (glim_needs){sizeof(world) + side_of(layout->columns) * side_of(layout->rows), 0};
}

static void sow(world *life, uint32_t seed, float density) {
    for (uint32_t i = 0; i < life->columns * life->rows; i++) {
        life->cells[i] = glim_random(seed, i) < density;
    }
}

/* Brings a small random patch to life. */
static void stir(world *life, uint32_t seed) {
    const size_t left = glim_seed_of(seed, 0) % life->columns;
    const size_t top = glim_seed_of(seed, 1) % life->rows;
    const uint32_t patch = glim_seed_of(seed, 2);
    for (size_t i = 0; i < 16; i++) {
        life->cells[(top + i / 4) % life->rows * life->columns + (left + i % 4) % life->columns] |=
            patch >> i & 1;
    }
}

/* Returns how many cells differ from two generations ago, which leaves out blocks and blinkers. */
static size_t breed(world *life) {
    const size_t columns = life->columns;
    const size_t count = columns * life->rows;
    for (size_t i = 0; i < count; i++) {
        life->cells[i] = (uint8_t)(life->cells[i] << 1);
    }
    size_t restless = 0;
    for (size_t first = 0; first < count; first += columns) {
        const uint8_t *above = life->cells + (first + count - columns) % count;
        const uint8_t *below = life->cells + (first + columns) % count;
        uint8_t *row = life->cells + first;
        /* Sums of bit 1 down three columns, so twice the number alive. */
        int left = (above[columns - 1] & 2) + (row[columns - 1] & 2) + (below[columns - 1] & 2);
        int middle = (above[0] & 2) + (row[0] & 2) + (below[0] & 2);
        for (size_t x = 0; x < columns; x++) {
            const size_t next = x + 1 < columns ? x + 1 : 0;
            const int right = (above[next] & 2) + (row[next] & 2) + (below[next] & 2);
            const int was = row[x] >> 1 & 1;
            const int neighbours = (left + middle + right) / 2 - was;
            const int lives = (neighbours | was) == 3;
            restless += lives != (row[x] >> 2 & 1);
            row[x] |= (uint8_t)lives;
            left = middle;
            middle = right;
        }
    }
    return restless;
}

static glim_outlook update(glim_context *context) {
    world *life = context->state;
    /* It begins with the first generation faded in. */
    const glim_steps now = glim_steps_of(context->phase * GENERATIONS_PER_SECOND + 0.999);
    const uint32_t round_start = now.whole - now.whole % GENERATIONS_PER_ROUND;
    life->columns = side_of(context->stage->layout.columns);
    life->rows = side_of(context->stage->layout.rows);
    life->part = now.part;
    if (context->fresh || life->generation < round_start || life->generation > now.whole) {
        sow(life, glim_seed_of(context->seed, round_start), context->values[SHARE].number);
        life->generation = round_start;
    }
    while (life->generation < now.whole) {
        life->generation++;
        if (breed(life) == 0) {
            stir(life, glim_seed_of(context->seed, life->generation));
        }
    }
    return glim_overlay_update(context);
}

/* By the last three generations: gone, newborn, just died, young, gone, reborn, just died, old. */
static const float alphas[] = {0, 1, 0.45f, 1, 0, 1, 0.45f, 1};
static const float tones[] = {0, 0.9f, 0.2f, 0.7f, 0, 0.9f, 0.2f, 0.5f};

static void draw(glim_context *context, const glim_span *span) {
    const world *life = context->state;
    const glim_xy last = glim_last_cell(context);
    const float last_column = glim_min(last.x, MAX_SIDE - 1);
    const float last_row = glim_min(last.y, MAX_SIDE - 1);
    const float change = glim_smoothstep(0, 0.7f, life->part);
    const bool ending = life->generation % GENERATIONS_PER_ROUND == GENERATIONS_PER_ROUND - 1;
    const float level = ending ? 1 - life->part : 1;
    EACH_LED(i, span) {
        const uint8_t history = life->cells[glim_cell(span->y[i], last_row) * life->columns +
                                            glim_cell(span->x[i], last_column)];
        span->a[i] = level * glim_mix(alphas[history >> 1 & 7], alphas[history & 7], change);
        span->r[i] = glim_mix(tones[history >> 1 & 7], tones[history & 7], change);
    }
    glim_palette_apply(context->values[COLORS].palette, span);
}

const glim_effect glim_effect_life = {
    .name = "life",
    .help = GLIM_HELP("Conway's game of life, stirred whenever it settles"),
    GLIM_PARAMS(options),
    .paced = true,
    .measure = measure,
    .update = update,
    .draw = draw,
};
