/* Runs the examples in the README and the docs, so that they cannot go stale. */
#include <glob.h>
#include <string.h>

#include "tests/support/test.h"

SUITE(docs);

typedef void example_check(const char *page, const char *code);

static size_t for_each_block(const char *language, const char *marker, example_check *check) {
    glob_t pages;
    glob(TEST_SOURCE_DIR "/README.md", 0, NULL, &pages);
    glob(TEST_SOURCE_DIR "/docs/*.md", GLOB_APPEND, NULL, &pages);
    const char *fence = text_of("```%s\n", language);
    size_t count = 0;
    for (size_t i = 0; i < pages.gl_pathc; i++) {
        for (char *code = read_file(pages.gl_pathv[i], NULL); (code = strstr(code, fence));) {
            code += strlen(fence);
            char *end = strstr(code, "```");
            cr_assert(end, "%s has an unclosed block", pages.gl_pathv[i]);
            *end = '\0';
            if (strstr(code, marker)) {
                check(pages.gl_pathv[i], code);
                count++;
            }
            code = end + 1;
        }
    }
    globfree(&pages);
    return count;
}

static void expect_success(outcome result, const char *page, const char *code) {
    cr_expect(result.status == 0, "%s: %s\n%s", page, result.err, code);
}

static void render_show(const char *page, const char *code) {
    const char *prefix = "-- board: ";
    const char *board = strstr(code, prefix) == code ? code + strlen(prefix) : "adafruit-13x9";
    write_text("show.lua", code);
    expect_success(shell("glim render show.lua --board '%.*s' --duration 3 --fps 20 -o out.rgb",
                         (int)strcspn(board, "\n"), board),
                   page, code);
}

static void load_board(const char *page, const char *code) {
    if (strstr(code, "leds =")) {
        write_text("board.lua", code);
        expect_success(shell("glim render demo --board board.lua --frames 2 -o out.rgb"), page,
                       code);
    }
}

static void run_program(const char *page, const char *code) {
    write_text("example.c", code);
    expect_success(shell("cc -std=c11 -Wall -Werror " TEST_C_FLAGS
                         " -I'%s/engine/include' example.c "
                         "'%s/libglim.a' -li2c -o example && ./example",
                         TEST_SOURCE_DIR, TEST_BUILD_DIR),
                   page, code);
}

Test(docs, every_show_renders) { cr_assert(for_each_block("lua", "return show", render_show) > 0); }

Test(docs, every_board_loads) { cr_assert(for_each_block("lua", "chips =", load_board) > 0); }

Test(docs, every_c_program_builds_and_runs) {
    cr_assert(for_each_block("c", "int main(", run_program) > 0);
}

Test(docs, every_link_leads_to_a_file) {
    const outcome broken =
        shell("cd '%s'; for page in README.md docs/*.md; do"
              "  grep -oP '\\]\\(\\K(?!https?:)[^)# ]+' $page | while read -r link; do"
              "    [ -e \"$(dirname $page)/$link\" ] || echo \"$page: $link\"; done; done",
              TEST_SOURCE_DIR);
    cr_assert_str_empty(broken.out);
}

static void run_script(const char *page, const char *code) {
    if (strstr(page, "/command.md")) {
        expect_success(shell("set -e\n%s", code), page, code);
    }
}

Test(docs, the_commands_examples_run) { cr_assert(for_each_block("sh", "glim ", run_script) > 0); }
