#include <malloc.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/support/script.h"

SUITE(sandbox);

#define SPIN "function() while true do end end"

static const char *const runaways[] = {
    "while true do end",
    "::again:: goto again",
    "local function f() return f() end f()",
    "local function f() return 1 + f() end f()",
    "while true do pcall(" SPIN ") end",
    "local function f() while true do pcall(f) end end f()",
    "while true do xpcall(" SPIN ", " SPIN ") end",
    "xpcall(error, " SPIN ")",
    "setmetatable({}, { __gc = " SPIN " })",
    "local x <close> = setmetatable({}, { __close = " SPIN " }) while true do end",
    "local m = {} function m.__close() local x <close> = setmetatable({}, m) while true do end end "
    "m.__close()",
    "coroutine.wrap(function() local x <close> = setmetatable({}, { __close = " SPIN
    " }) while true do end end)()",
    "while true do coroutine.resume(coroutine.create(" SPIN ")) end",
    "local function f() while true do coroutine.resume(coroutine.create(f)) end end f()",
    "(('a'):rep(40)):find(('a?'):rep(40) .. ('a'):rep(40) .. 'b')",
    "(('a'):rep(5000)):match('.-.-.-.-b')",
    "for _ in (('a'):rep(5000)):gmatch('(a*)(a*)%1b') do end",
    "(('('):rep(1e6)):gsub('%b()', '')",
    "(('a'):rep(1e6)):find(('a'):rep(5e5) .. 'b', 1, true)",
    "(('a'):rep(1e6)):gsub('', ('%0'):rep(5e5))",
    "(''):rep(1e18)",
    "local s = 'x' while true do s = s .. s end",
    "local t = {} while true do t[#t + 1] = ('x'):rep(1000) .. #t end",
    "while true do pcall(string.pack, 'c2000000000', '') end",
    "table.move({}, 1, 1e15, 2)",
    "table.insert(setmetatable({}, { __len = function() return 2e9 end }), 1, 0)",
    "table.concat(setmetatable({}, { __index = type }), '', 1, 1e15)",
    "table.sort({ 1, 2, 3 }, " SPIN ")",
    "table.sort(setmetatable({}, { __len = function() return 2e9 end }), rawequal)",
    "table.unpack({}, 1, 1e9)",
    "local t = setmetatable({}, {}) getmetatable(t).__index = function(t, k) return t[k] end "
    "return t.x",
    "while true do print 'spam' end",
};

#define RUNAWAY_COUNT (sizeof runaways / sizeof *runaways)

Test(sandbox, every_runaway_in_a_frame_drops_only_its_layer) {
    for (size_t i = 0; i < RUNAWAY_COUNT; i++) {
        playing *show =
            play_text("grid:1x1", text_of("return show { draw { function(c) c:clear 'red' end },\n"
                                          "draw { function() %s end } }",
                                          runaways[i]));
        assert_led(frame_at(show, 0), 0, 1, 0, 0);
        const char *error = play_error(show);
        cr_expect(strstr(error, "show.lua:2: ") == error, "%s gives \"%s\"", runaways[i], error);
        cr_expect_str_eq(play_error(show), "");
    }
}

Test(sandbox, every_runaway_in_a_sequence_ends_it) {
    for (size_t i = 0; i < RUNAWAY_COUNT; i++) {
        playing *show =
            play_text("grid:1x1", text_of("sequence(function() %s end) return {}", runaways[i]));
        frame_at(show, 0);
        const char *error = play_error(show);
        cr_expect(strstr(error, "show.lua:1: ") == error, "%s gives \"%s\"", runaways[i], error);
        cr_expect(show->next == GLIM_NEVER);
    }
}

Test(sandbox, runaways_while_loading_name_the_script) {
    assert_contains(load_error("grid:1x1", "\nwhile true do pcall(" SPIN ") end"),
                    "show.lua:2: too much work while loading");
    assert_contains(load_error("grid:1x1", "local t = {} for i = 1, 1e9 do t[i] = i end"),
                    "show.lua:1: it needs more than the 64 MB");
    assert_contains(load_error("grid:1x1", "\nlocal function f() f() end f()"),
                    "show.lua:2: stack overflow");
    assert_contains(load_error("grid:1x1", "local s = ('x'):rep(2e6)"), "1 MB");
    assert_contains(load_error("grid:1x1", "while true do solid {} end"), "too much work");
    assert_contains(
        load_error("grid:1x1", "local g = solid {} for i = 1, 99 do g = group { g, g } end"),
        "1024 layers");
    assert_contains(
        load_error("grid:1x1", "local g = solid {} for i = 1, 99 do g = group { g } end"), "deep");
    assert_contains(load_error("grid:1x1", "local l = {} l[1] = l return show(l)"), "not a layer");
    assert_contains(load_error("grid:1x1", "local z = {} z[1] = z return solid { zone = z }"),
                    "zone must be");
    assert_contains(load_error("grid:512x512",
                               "local l = {} for i = 1, 99 do l[i] = draw { print } end return l"),
                    "256 MB");
}

Test(sandbox, groups_nest_as_deep_as_the_compositor_allows) {
    playing *show = play_text(
        "grid:1x1", "local g = solid 'red' for i = 1, 15 do g = group { g } end return g");
    assert_led(frame_at(show, 0), 0, 1, 0, 0);
}

Test(sandbox, instructions_that_are_slow_by_themselves_are_stopped_too) {
    assert_contains(load_error("grid:1x1", "local a, b = ('\\0'):rep(1e6), ('\\0'):rep(1e6)\n"
                                           "while a <= b do end"),
                    "show.lua:2: too much work");
}

Test(sandbox, sequences_that_breed_or_never_rest_end) {
    playing *show = play_text(
        "grid:1x1", "local function f() sequence(f) sequence(f) end sequence(f) return {}");
    frame_at(show, 0);
    assert_contains(play_error(show), "show.lua:1: ");
    cr_assert(show->next == GLIM_NEVER);
    show = play_text(
        "grid:1x1",
        "local n = live 'n' sequence(function() while true do fade_to(n, 1, 0) end end) return {}");
    frame_at(show, 0);
    assert_contains(play_error(show), "lack a wait()");
}

Test(sandbox, the_system_is_out_of_reach) {
    playing *show = play_text(
        "grid:1x1", "for _, name in ipairs { 'io', 'os', 'debug', 'package', 'load', 'loadfile',\n"
                    "'dofile', 'collectgarbage' } do assert(rawget(_G, name) == nil, name) end\n"
                    "assert(not string.dump and not ('').dump and not coroutine.close)\n"
                    "print(getmetatable(solid {})) return {}");
    cr_assert_str_eq(show->printed, "show.lua:4: layer\n");
    assert_contains(load_error("grid:1x1", "os.execute 'true'"), "sandbox");
    assert_contains(load_error("grid:1x1", "\033LuaT"), "show.lua");
}

static const char *file_error(const char *text) {
    write_text("shows/show.lua", text);
    const glim_script_config config = {load_board("grid:1x1")};
    glim_error error;
    glim_script *script = glim_script_load("shows/show.lua", &config, &error);
    glim_script_free(script);
    return script ? "" : text_of("%s", error.text);
}

Test(sandbox, modules_come_only_from_the_shows_folder) {
    mkdir("shows", 0700);
    mkdir("shows/parts", 0700);
    write_text("secret.lua", "return {}");
    write_text("shows/parts/Red.lua", "loads = (loads or 0) + 1 return solid 'red'");
    write_text("shows/loop.lua", "require 'loop'");
    write_text("shows/broken.lua", "\n\nsolid 'rde'");
    cr_assert_eq(symlink("../secret.lua", "shows/link.lua"), 0);
    cr_assert_eq(mkfifo("shows/pipe.lua", 0600), 0);
    cr_assert_str_eq(
        file_error(
            "require 'parts.Red' local l = require 'parts/red.lua' assert(loads == 1) return l"),
        "");
    assert_contains(file_error("require '../secret'"), "outside the script's folder");
    assert_contains(file_error("require 'parts/../../nothing'"), "outside the script's folder");
    assert_contains(file_error("require 'link'"), "outside the script's folder");
    assert_contains(file_error(text_of("require '%s/secret'", getcwd(test_memory(4096), 4096))),
                    "outside");
    assert_contains(file_error("require 'lop'"), "did you mean \"loop.lua\"");
    assert_contains(file_error("require 'loop'"), "requires itself");
    assert_contains(file_error("require 'broken'"), "shows/broken.lua:3: unknown colour");
    assert_contains(file_error("require 'pipe'"), "show.lua");
}

Test(sandbox, a_script_lists_the_files_that_it_read) {
    write_text("part.lua", "return solid 'red'");
    playing *show = play_text("grid:1x1", "return require 'part'");
    cr_assert_str_eq(glim_script_file(show->script, 0), "show.lua");
    cr_assert_str_eq(glim_script_file(show->script, 1), "part.lua");
    cr_assert_null(glim_script_file(show->script, 2));
}

Test(sandbox, a_long_path_stays_whole_in_messages) {
    const char *path = text_of("%0100d.lua", 0);
    write_text(path, "\nx = = 1");
    const glim_script_config config = {load_board("grid:1x1")};
    glim_error error;
    cr_assert_null(glim_script_load(path, &config, &error));
    cr_assert(strstr(error.text, text_of("%s:2: ", path)) == error.text && error.line == 2, "%s",
              error.text);
}

Test(sandbox, scripts_are_read_as_editors_save_them) {
#define BYTES(text) (text), sizeof(text) - 1
    const struct {
        const char *bytes;
        size_t size;
    } files[] = {
        {BYTES("\xef\xbb\xbf#!/usr/bin/env glim\r\nerror'\xc3\xa9'\r\n")},
        {BYTES("--\r\nerror'\xe9'")},
        {BYTES("--\rerror'\xc3\xa9'")},
        {BYTES("\xff\xfe\r\0\n\0e\0r\0r\0o\0r\0'\0\xe9\0'\0")},
        {BYTES("\xfe\xff\0\n\0e\0r\0r\0o\0r\0'\0\xe9\0'")},
    };
    const glim_script_config config = {load_board("grid:1x1")};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        write_bytes("show.lua", files[i].bytes, files[i].size);
        glim_error error;
        cr_assert_null(glim_script_load("show.lua", &config, &error));
        cr_assert_str_eq(error.text, "show.lua:2: \xc3\xa9");
    }
}

Test(sandbox, code_pasted_from_a_page_loads_or_is_explained) {
    playing *show =
        play_text("grid:1x1", "\u00a0print\u200b'a\u00a0\u201cb' -- it\u2019s\nreturn\u00a0{}");
    cr_assert_str_eq(show->printed, "show.lua:1: a\u00a0\u201cb\n");
    assert_contains(load_error("grid:1x1", "\nsolid \u201cred\u201d"),
                    "show.lua:2: Lua needs straight quotes");
}

static size_t line_count(const char *text) {
    size_t count = 0;
    for (; *text; text++) {
        count += *text == '\n';
    }
    return count;
}

Test(sandbox, printing_is_rationed_and_stays_text) {
    playing *show = play_text(
        "grid:1x1", "return draw { function() for i = 1, 50 do print '\\27[2J' end end }");
    for (int frame = 0; frame <= 300; frame++) {
        frame_at(show, frame / 60.0);
    }
    cr_assert(line_count(show->printed) >= 149 && line_count(show->printed) <= 150);
    cr_assert_null(strchr(show->printed, '\033'));
}

static size_t bytes_in_use(void) {
    const struct mallinfo2 usage = mallinfo2();
    return usage.uordblks + usage.hblkhd;
}

/* Under AddressSanitizer these figures are 0, and its own leak check does the work. */
Test(sandbox, a_thousand_loads_leave_memory_flat) {
    const char *texts[] = {
        "local n = param { 'n', 1 } every(1, print) on_key('wasd', print) return playlist {\n"
        "effect { 'noise', palette = { 'red', 'blue' }, speed = n / 2, zone = 'keys' }, draw { "
        "print } }",
        "solid 'red' solid 'rde'", "return show {"};
    const glim_script_config config = {load_board("tkl")};
    size_t settled = 0;
    for (int round = 0; round < 1100; round++) {
        settled = round == 100 ? bytes_in_use() : settled;
        glim_script *script =
            glim_script_load_text(texts[round % 3], "show.lua", ".", &config, &(glim_error){0});
        cr_assert_eq(script != NULL, round % 3 == 0);
        glim_script_free(script);
    }
    /* malloc counts the small blocks that it holds ready as in use. One script is over 200 KB. */
    cr_assert_leq(bytes_in_use(), settled + 131072, "from %zu to %zu", settled, bytes_in_use());
}
