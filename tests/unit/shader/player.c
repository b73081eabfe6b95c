#include "tests/unit/shader/player.h"

#include <dlfcn.h>
#include <math.h>
#include <stdlib.h>

glim_loaded_board *scattered_board(int led_count) {
    glim_error error;
    glim_loaded_board *board = glim_board_load(text_of("grid:%dx1", led_count), NULL, &error);
    cr_assert(board, "%s", error.text);
    glim_led *leds = test_memory((size_t)led_count * sizeof *leds);
    uint64_t seed = 11;
    for (int i = 0; i < led_count; i++) {
        leds[i] = board->board.leds[i];
        leds[i].x = i < 2 ? (float)i : random_unit(&seed);
        leds[i].y = i < 2 ? (float)i : random_unit(&seed);
    }
    board->board.leds = leds;
    return board;
}

static void start(player *playing, glim_compositor_config config) {
    const size_t size = glim_compositor_size(&config);
    playing->memory = malloc(size);
    if (glim_compositor_init(&playing->compositor, &config, playing->memory, size) != GLIM_OK) {
        cr_assert_fail("the compositor refused the show");
    }
}

player play(const char *text, const glim_loaded_board *board) {
    player playing = {0};
    playing.script =
        glim_script_load_text(text, "show.lua", ".", &(glim_script_config){board}, &playing.error);
    if (!playing.script) {
        cr_assert_fail("%s in\n%s", playing.error.text, text);
    }
    start(&playing, (glim_compositor_config){&board->board, glim_script_show(playing.script)});
    return playing;
}

static const void *in_scalar_build(const char *name) {
    static void *module;
    module = module ? module : dlopen(TEST_BUILD_DIR "/tests/libshader_scalar.so", RTLD_NOW);
    const void *found = module ? dlsym(module, name) : NULL;
    if (!found) {
        cr_assert_fail("%s", dlerror());
    }
    return found;
}

static void use_scalar_ops(glim_step_list *list) {
    glim_step *steps = test_memory((list->count + 1u) * sizeof *steps);
    for (size_t i = 0; i < list->count; i++) {
        steps[i] = list->steps[i];
        steps[i].op = in_scalar_build(glim_op_name(steps[i].op));
    }
    list->steps = steps;
}

player play_as_firmware(const player *compiled, const glim_loaded_board *board) {
    glim_shader *program = test_memory(sizeof *program);
    glim_layer *layer = test_memory(sizeof *layer);
    glim_show *show = test_memory(sizeof *show);
    *program = *report_of(compiled)->program;
    use_scalar_ops(&program->frame);
    use_scalar_ops(&program->place);
    use_scalar_ops(&program->pixel);
    *layer = (glim_layer){in_scalar_build("glim_effect_shader"), .data = program};
    *show = *glim_script_show(compiled->script);
    show->layers = layer;
    player playing = {0};
    start(&playing, (glim_compositor_config){&board->board, show, .save_memory = true});
    return playing;
}

void stop(player *playing) {
    free(playing->memory);
    glim_script_free(playing->script);
}

bool draw_at(player *playing, double time) {
    if (playing->script) {
        glim_script_advance(playing->script, playing->compositor, time);
    }
    playing->frame = glim_compositor_draw(playing->compositor, time);
    return !playing->script || !glim_script_take_error(playing->script, &playing->error);
}

const glim_shader_report *report_of(const player *playing) {
    return glim_shader_report_of(&glim_script_show(playing->script)->layers[0]);
}

float steps_apart(const glim_frame *a, const glim_frame *b, size_t led) {
    return 255 * fmaxf(fabsf(a->r[led] - b->r[led]),
                       fmaxf(fabsf(a->g[led] - b->g[led]), fabsf(a->b[led] - b->b[led])));
}

char *compiled_show(const char *chunk) {
    return text_of("%s\nreturn show { shader { f } }", chunk);
}

char *show_in_lua(const char *chunk) {
    return text_of(
        "local dx, dy, nudge = live { 'dx', 0 }, live { 'dy', 0 }, live { 'nudge', 0 } "
        "local function nudged(g) return function(...)"
        "  local all = { g(...) }"
        "  for i = 1, nudge.value == 0 and 0 or #all do"
        "    all[i] = all[i] + nudge.value * math.max(math.abs(all[i]), 1)"
        "  end"
        "  return table.unpack(all) "
        "end end "
        "local sin, tan, asin, hsv, smoothstep, length ="
        "  nudged(sin), nudged(tan), nudged(asin), nudged(hsv), nudged(smoothstep), nudged(length) "
        "local math = setmetatable({ cos = nudged(math.cos) }, { __index = math }) "
        "%s\nreturn show { shader { function(x, y, t)\n"
        "  rawlen('The compiler does not follow this.')\n"
        "  if dx.value == 0 and dy.value == 0 and nudge.value == 0 then return f(x, y, t) end\n"
        "  local moved = { pcall(f, x + dx, y + dy, t) } -- Off the board, it may fail.\n"
        "  if moved[1] then return table.unpack(moved, 2) else return 0, 0, 0 end\n"
        "end } }",
        chunk);
}
