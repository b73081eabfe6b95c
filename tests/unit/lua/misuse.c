/* Every word of the vocabulary, given values of every kind. */
#include <string.h>

#include "tests/support/script.h"

SUITE(misuse);

/* Whatever a word accepts joins the values, so that later calls nest them. */
static const char program[] =
    "local words = { %s }\n"
    "local keys = { 'zone', 'blend', 'opacity', 'name', 'color', 'speed', 'palette', 'mask', "
    "'scene',\n"
    "  'duration', 'loop', 'ease', 'min', 'max', 'choices', 'type', 'mix', 'rate', 'except', 'x',\n"
    "  'text', 'rise', 'times', 'transition', 'value', 'font' }\n"
    "local methods = { 'clear', 'pixel', 'get', 'line', 'rect', 'fill_circle', 'fill_polygon', "
    "'scroll' }\n"
    "local values = { 0, 1, 0.5, 2, -1, 1e300, 0 / 0, 1 / 0, math.mininteger, true, false, '', "
    "'red', 'a',\n"
    "  'noise', 'fire', 'add', 'x\\0y', '\\255', {}, { 1, 0, 1 }, { 0, 1 }, { 'red', 'blue' }, { "
    "2, 'red' },\n"
    "  function() end, function(t) return t end, function(x, y) return x, y, 0 end, solid 'red',\n"
    "  param { 'n', 1 }, param { 'c', 'red' }, live 'clock', live 'caps_lock',\n"
    "  param { 'w', choices = { 'fire', 'wipe' } }, keyframes { { 0, 'cut' }, { 1, 'wipe' } } }\n"
    "local function any(list) return list[math.random(#list)] end\n"
    "local function try(f, ...)\n"
    "  local t = {}\n"
    "  for i = 1, math.random(0, 2) do t[i] = any(values) end\n"
    "  for _ = 1, math.random(0, 2) do t[any(keys)] = any(values) end\n"
    "  local loose = { ... }\n"
    "  for _ = 1, math.random(0, 6) do loose[#loose + 1] = math.random(3) == 1 and t or "
    "any(values) end\n"
    "  local ok, made = pcall(f, table.unpack(not ... and math.random(4) > 1 and { t } or loose))\n"
    "  if ok and type(made) == 'userdata' then values[#values + 1] = made end\n"
    "  return ok and getmetatable(made) == 'layer' and made\n"
    "end\n"
    "local layers = {}\n"
    "for _ = 1, 1500 do layers[#layers + 1] = #layers < 40 and try(any(words)) or nil end\n"
    "every(0, function() for _ = 1, 50 do try(any(words)) end end)\n"
    "return show { layers, draw { function(c) for _ = 1, 50 do try(c[any(methods)], c) end end } }";

Test(misuse, ends_in_a_show_that_plays_or_an_error_with_a_line) {
    const glim_script *empty = play_text("grid:1x1", "return {}")->script;
    const char *words = "board.has, board.leds";
    for (size_t i = 0; glim_script_word(empty, i); i++) {
        words = text_of("%s, %s", words, glim_script_word(empty, i));
    }
    for (uint32_t seed = 0; seed < 40; seed++) {
        playing *show = play_seeded("grid:3x2", text_of(program, words), seed);
        for (int step = 0; step < 4; step++) {
            glim_compositor_key(show->compositor, 0, step % 2);
            const glim_frame *frame = frame_at(show, step * 0.4);
            cr_assert(frame->r[0] >= 0 && frame->r[0] <= 1);
            for (const char *error; *(error = play_error(show));) {
                cr_assert(strstr(error, "show.lua:") == error && error[9] != ' ', "%s", error);
            }
        }
    }
}
