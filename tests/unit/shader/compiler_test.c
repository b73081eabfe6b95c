/* What compiles, what does not, and that the picture is the same either way. */
#include "engine/host/bundled.h"
#include "tests/unit/shader/player.h"

#include <stdlib.h>
#include <string.h>

SUITE(compiler);

enum { LEDS = 300 };

/* The body starts on line 2. */
static char *chunk_of(const char *before, const char *body) {
    return text_of("%s local function f(x, y, t)\n%s\nend", before, body);
}

static void expect_the_picture_of_lua(const char *chunk, player *fast,
                                      const glim_loaded_board *board) {
    static const double times[] = {0, 0.35, 7.26, 100.5, 400 * DAY + 0.017, 1.8e9 + 0.77};
    player slow = play(show_in_lua(chunk), board);
    for (size_t i = 0; i < sizeof times / sizeof *times; i++) {
        cr_assert(draw_at(fast, times[i]) && draw_at(&slow, times[i]), "%s", slow.error.text);
        int apart = 0;
        for (size_t led = 2; led < LEDS; led++) {
            apart += steps_apart(fast->frame, slow.frame, led) > 1;
        }
        cr_expect(apart == 0, "%d LEDs differ at %g s in\n%s", apart, times[i], chunk);
    }
    cr_assert_not(report_of(&slow)->program);
    stop(&slow);
}

typedef struct example {
    const char *before, *body;
    const char *remark; /* NULL if it must compile to floats. */
} example;

static void check_examples(const example *examples, size_t count, bool compile) {
    glim_loaded_board *board = scattered_board(LEDS);
    for (const example *one = examples; one < examples + count; one++) {
        const char *chunk = chunk_of(one->before, one->body);
        player fast = play(compiled_show(chunk), board);
        const glim_shader_report *report = report_of(&fast);
        const char *remark = report->remark ? report->remark : "no remark";
        cr_expect((report->program != NULL) == compile, "%s for\n%s", remark, chunk);
        cr_expect(strstr(remark, one->remark ? one->remark : "no remark"), "%s for\n%s", remark,
                  chunk);
        expect_the_picture_of_lua(chunk, &fast, board);
        stop(&fast);
    }
    glim_board_free(board);
}

#define CHECK(examples, compile)                                                                   \
    check_examples(examples, sizeof(examples) / sizeof *(examples), compile)

Test(compiler, time_meets_the_place_in_floats_even_after_years) {
    static const example examples[] = {
        {"", "return hsv(x + t / 10, 1, 1)"},
        {"", "local v = 0.5 + 0.5 * sin(x * 9 + t * 40) return v, v, v"},
        {"", "return cos((x - t) * 7), math.sin(t - y), fract((y + t * 3) / 7)"},
        {"", "return noise(x * 4 + t, y * 4 - t / 3, t), wave(x - t), triangle(y + t)"},
        {"", "return floor(x * 8 + t) % 2, (x * 5 + t * 2) % 3 / 3, cell_noise(x * 9 + t, y * 9)"},
        {"", "local a = x + t return a - floor(a), square(a, 0.3), t % 1"},
        {"", "local u = t % 8 < 4 and x + t or y - t return hsv(u)"},
        {"",
         "return hsv(atan(y - 0.5, x - 0.5) / tau + t, 1, sin(distance(x, y, 0.5, 0.5) * 30 - t))"},
        {"local s = param { 's', 0.7 }", "return hsv(x + t * s, 1, s)"},
    };
    CHECK(examples, true);
}

Test(compiler, plain_branches_loops_helpers_and_tables_compile) {
    static const example examples[] = {
        {"", "if x < 0.3 then return 1, 0, 0 elseif x > 0.6 and y >= 0.5 then return 0, 1, 0, 0.5 "
             "end return 0, 0, y"},
        {"", "local on = not (x < y or x > 0.8) return on and 1 or 0, choose(on, x, y), 0"},
        {"", "local v = x > 0.5 and y return v or 0.25, v == false and 1 or 0, 0"},
        {"", "local v = 0 for i = 1, 5 do v = v + 0.01 / ((x - 0.5 - 0.4 * sin(t * i)) ^ 2 + "
             "(y - i / 6) ^ 2) end return v, v / 2, v / 4"},
        {"", "local n = 0 for i = 1, 0, -0.125 do if x > i then break end n = n + 0.1 end "
             "return n, 0, 0"},
        {"", "local i, v = 0, 0 while i < 6 do i = i + 1 if x * 6 > i then v = v + 0.1 else "
             "v = v + y / 9 end end return v, 0, 0"},
        {"", "local i = 0 repeat i = i + 1 until i > 7 or i > x * 9 return i / 9, 0, 0"},
        {"", "local v = 0 for i = 1, 4 do if y * 4 < i then goto next end v = v + 0.2 ::next:: end "
             "return v, 0, 0"},
        {"", "local v = 0 for _ = 1, floor(x * 5) do v = v + 0.2 end return v, 0, 0"},
        {"local function fbm(x, n) if n == 0 then return 0 end return noise(x) / 2 + fbm(x * 2, "
         "n - 1) / 2 end",
         "return fbm(x + t, 4), 0, 0"},
        {"local function sum(...) local s = 0 for _, v in ipairs { ... } do s = s + v end return s "
         "end",
         "return sum(x, y, 0.1) / 2, sum(), 0"},
        {"", "local v = 0 local function add(n) v = v + n end if x > y then add(x) end add(0.1) "
             "return v, 0, 0"},
        {"", "local c = { r = x, y } if x > y then c.r = 1 c[1] = 0 end return c.r, c[1], #c / 2"},
        {"local list = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0.5, 1 } }",
         "return table.unpack(list[floor(x * 5 + t) % #list + 1])"},
        {"local looks = { sin, function(v) return 1 - v end }",
         "return looks[floor(t) % 2 + 1](x), 0, 0"},
        {"local Ball = {} Ball.__index = Ball function Ball:glow(x) return 1 - abs(x - self.x) end "
         "local ball = setmetatable({ x = 0.3 }, Ball)",
         "return ball:glow(x), 0, 0"},
        {"local fire = gradient 'fire'", "return fire(noise(x * 3, y * 3, t))"},
        {"", "return hsv(x, 1, 1, y)"},
        {"local c = param { 'c', 'orange' } local on = live { 'on', true } "
         "local mode = param { 'mode', 'b', choices = { 'a', 'b', 'c' } }",
         "return c.g * x, on.value and c.value[1] or 0, mode.value == 'b' and y or 0"},
    };
    CHECK(examples, true);
}

Test(compiler, the_traps_of_tracing_are_followed_faithfully) {
    static const example examples[] = {
        {"", "return floor(x * 4) == 0 and 1 or 0, floor(x * 4) ~= 2 and 1 or 0, 0"},
        {"local list = { 0.2, 0.9 }", "return list[floor(x * 4)] or 0.5, 0, 0"},
        {"", "return type(x) == 'number' and x or 0, 0, 0"},
        {"", "return floor(t) == 100 and 1 or 0, x, 0"},
        {"", "return 1 / -floor(x) > 0 and 1 or 0, 1 / -(floor(x) * 1.0) > 0 and 1 or 0, 0"},
        {"",
         "local nan = sqrt(x - 0.5) return min(nan, 0.3), min(0.3, nan), nan ~= nan and 1 or 0"},
        {"", "return (x - 0.5) ^ 3 * -8, (x - 0.5) ^ floor(y * 4) + 0.5, (x - 0.5) ^ 0.3"},
        {"", "return -7 // 2 / -8, (x - 0.5) % -0.2 * -5, math.fmod(x - 0.5, 0.2) * 2 + 0.5"},
    };
    CHECK(examples, true);
}

Test(compiler, doubles_take_over_where_floats_would_change_the_picture) {
    static const example examples[] = {
        {"", "return fract(sin(x * 12.9898 + y * 78.233) * 43758.5453), t % 1, 0"},
        {"", "return x + 1e9 - 1e9, 0, 0"},
        {"", "return (floor(x * 99) * 1103515245 + 12345) % 256 / 255, 0, 0"},
        {"", "local v = x for _ = 1, 30 do v = 3.9 * v * (1 - v) end return v, 0, 0"},
        {"", "\nreturn sin(x * t), 0, 0", "show.lua:3: this needs doubles"},
        {"", "return hsv(x + (y > 0.5 and t or -t))", "needs doubles"},
        {"", "local big = floor(t) == 100 and 1e9 or 0 return x + big - big, 0, 0",
         "needs doubles"},
        /* This goes wrong only with the param's default. */
        {"local p = param { 'p', 0.8, min = -2, max = 2 }",
         "return greater(length(min(y, -0.6), p.value), 1), 0, 0"},
    };
    CHECK(examples, true);
}

Test(compiler, the_rest_stays_in_lua_with_a_line_and_a_remedy) {
    static const example examples[] = {
        {"", "\n\nreturn math.random(), x, 0", "show.lua:4: random gives another number"},
        {"local n = 0", "n = n + 1 return n % 7 / 7, 0, 0", "show.lua:2: it assigns to n, which"},
        {"", "v = x return v, 0, 0", "it assigns to v, which outlives the call; declare it local"},
        {"local seen = {}", "seen[1] = x return x, 0, 0", "it assigns to a table"},
        {"", "local ok = pcall(error) return ok and 1 or 0, x, 0", "this call of pcall"},
        {"local list = { 1 }", "return list[x] or 0.5, 0, 0", "an index may not be a whole number"},
        {"", "return floor(x * 99) * 0x7fffffffffffffff % 5 / 5, 0, 0", "can pass 2^53"},
        {"", "return floor(t) * 1103515245 * 99 % 5 / 5, 0, 0", "can pass 2^53"},
        {"", "return floor(x * 8) & 1, 0, 0", "bitwise operators"},
        {"", "return x > 2 and 5 // floor(x) or 0, 0, 0", "divided by zero"},
        {"", "if x > 2 then return 1 % 0 end return x, 0, 0", "can raise an error"},
        {"", "if x > 2 then return end return x, 0, 0", "a nil value can turn up"},
        {"", "local v = x + 1 while v > 0.1 do v = v / 2 end return v, 0, 0", "too long"},
        {"local function down(v) return v < 0.1 and v or down(v / 2) end", "return down(x), 0, 0",
         "calls nest"},
        {"", "return #('' .. floor(x * 20)) / 2, 0, 0", "joins text"},
        {"", "return math.type(max(x - 0.5, 0)) == 'float' and 1 or 0, 0, 0", "this call of type"},
        {"local l = {} for i = 1, 4100 do l[i] = 0 end",
         "if x > 2 then for i = 1, #l do local _ = l[i] end end return x, 0, 0", "more than 4096"},
        {"", "return fract(sin(x + t) * 1e15), 0, 0", "hangs on the last digit"},
        /* These two do so only in a sliver of the board, or of time. */
        {"", "return cos(x ^ 3) % 1, 0, 0", "hangs on the last digit"},
        {"", "return 0, fract(math.rad(exp(x * 3 + t * 0.37))), 0", "hangs on the last digit"},
    };
    CHECK(examples, false);
}

Test(compiler, runaway_shaders_are_given_up_quickly_and_the_show_still_loads) {
    static const char *const bodies[] = {
        "while true do end", "local v = x for i = 1, 1e9 do v = sin(v + i) end return v, v, v",
        "local l = {} for i = 1, 1e9 do l[i] = {} end",
        "local function tree(n) return n == 0 and x or tree(n - 1) + tree(n - 1) end return "
        "tree(50)",
        "local v for i = 1, 99 do v = x * i % 1 > 0.5 and { v } or v end return v == v and 1 or 0, "
        "0, 0"};
    glim_loaded_board *board = scattered_board(4);
    for (size_t i = 0; i < sizeof bodies / sizeof *bodies; i++) {
        player playing = play(compiled_show(chunk_of("", bodies[i])), board);
        cr_assert_not(report_of(&playing)->program, "%s", bodies[i]);
        assert_contains(report_of(&playing)->remark, "too long");
        stop(&playing);
    }
    player many =
        play("local l = {} for i = 1, 1000 do l[1001 - i] = shader { function() while true "
             "do end end } end return show { group { table.unpack(l) } }",
             board);
    const glim_layer *last = &glim_script_show(many.script)->layers[0].layers[999];
    assert_contains(glim_shader_report_of(last)->remark, "together are too much");
    stop(&many);
    glim_board_free(board);
}

static size_t count_steps(const glim_step_list *list, const glim_op *op) {
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++) {
        count += list->steps[i].op == op;
    }
    return count;
}

Test(compiler, each_term_is_worked_out_once_and_as_rarely_as_it_can_be) {
    glim_loaded_board *board = scattered_board(4);
    player playing = play(compiled_show(chunk_of("", "return sqrt(x + y) * exp(-t) * (2 + 3), "
                                                     "sqrt(y + x) * exp(-t), sqrt(4) / 8")),
                          board);
    const glim_shader *program = report_of(&playing)->program;
    cr_assert_eq(count_steps(&program->frame, &glim_op_exp), 1);
    cr_assert_eq(count_steps(&program->place, &glim_op_sqrt), 1);
    cr_assert_eq(count_steps(&program->pixel, &glim_op_multiply), 2);
    cr_assert_eq(program->pixel.count, 3, "the third step fills in blue");
    cr_assert_str_eq(glim_op_name(program->pixel.steps[2].op), "glim_op_copy");
    stop(&playing);
    glim_board_free(board);
}

static size_t check_layers(const glim_layer *layers, size_t count) {
    size_t shaders = 0;
    for (size_t i = 0; i < count; i++) {
        const glim_shader_report *report = glim_shader_report_of(&layers[i]);
        cr_expect(!report || (report->program && !report->remark), "%s",
                  report ? report->remark : "");
        shaders += (report != NULL) + check_layers(layers[i].layers, layers[i].layer_count) +
                   check_layers(layers[i].mask, layers[i].mask != NULL);
    }
    return shaders;
}

Test(compiler, every_bundled_shader_compiles_to_floats) {
    glim_error error;
    glim_loaded_board *board = glim_board_load("tkl", NULL, &error);
    cr_assert(board, "%s", error.text);
    const char **names = glim_bundled_names("scripts", ".lua");
    size_t shaders = 0;
    for (size_t i = 0; names[i]; i++) {
        char path[PATH_MAX];
        cr_assert(glim_bundled_find(path, "scripts", names[i], ".lua"));
        glim_script *script = glim_script_load(path, &(glim_script_config){board}, &error);
        cr_assert(script, "%s", error.text);
        const glim_show *show = glim_script_show(script);
        shaders += check_layers(show->layers, show->layer_count);
        glim_script_free(script);
    }
    cr_assert_gt(shaders, 0);
    free(names);
    glim_board_free(board);
}
