#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "engine/host/file.h"
#include "engine/host/suggest.h"
#include "engine/host/text.h"
#include "tests/support/test.h"

SUITE(files);

static const char *decoded(const char *bytes, size_t size) {
    glim_error error;
    char *text = glim_text_decode(bytes, size, "f", &error);
    const char *result = text_of("%s", text ? text : error.text);
    free(text);
    return result;
}

#define DECODED(literal) decoded(literal, sizeof(literal) - 1)

Test(files, text_reads_the_same_however_it_was_saved) {
    const char *clean = "a\n\xc3\xa9";
    cr_assert_str_eq(DECODED("a\n\xc3\xa9"), clean);
    cr_assert_str_eq(DECODED("\xef\xbb\xbf"
                             "a\r\n\xc3\xa9"),
                     clean);
    cr_assert_str_eq(DECODED("a\r\xe9\x1a"), clean);
    cr_assert_str_eq(DECODED("\xff\xfe"
                             "a\0\r\0\n\0\xe9\0"),
                     clean);
    cr_assert_str_eq(DECODED("\xfe\xff\0a\0\n\0\xe9"), clean);
    cr_assert_str_eq(DECODED("a\0\n\0\xe9\0"), clean);
    cr_assert_str_eq(DECODED("\0a\0\n\0\xe9"), clean);
    cr_assert_str_eq(DECODED("\xff\xfe\0\0a\0\0\0\n\0\0\0\xe9\0\0\0"), clean);
    cr_assert_str_eq(DECODED("\x80"), "\xe2\x82\xac");
    cr_assert_str_eq(DECODED(""), "");
}

Test(files, what_is_not_text_is_refused_with_its_line) {
    assert_contains(DECODED("ab\nc\0d"), "f:2: this is not text");
    assert_contains(DECODED("\xff\xfe"
                            "a\0b"),
                    "f:1: this is not text");
}

Test(files, devices_folders_and_large_files_are_refused_and_a_lone_pipe_is_empty) {
    glim_error error;
    size_t size = 1;
    cr_assert(!glim_file_read("/dev/zero", 4096, &size, &error));
    assert_contains(error.text, "/dev/zero: this is a device");
    cr_assert(!glim_file_read(".", 4096, &size, &error));
    assert_contains(error.text, "folder");
    write_text("big", text_of("%4097s", ""));
    cr_assert(!glim_file_read("big", 4096, &size, &error));
    assert_contains(error.text, "limit of 4 KB");
    cr_assert(mkfifo("pipe", 0600) == 0);
    free(glim_file_read("pipe", 4096, &size, &error));
    cr_assert(size == 0);
}

Test(files, a_draft_replaces_the_file_only_when_committed_and_keeps_its_mode_and_links) {
    glim_error error;
    glim_draft draft;
    assert_succeeds(shell("echo old > real; chmod 640 real; ln -s real link"));
    cr_assert(glim_draft_open(&draft, "link", &error));
    fputs("half", draft.stream);
    glim_draft_discard(&draft);
    cr_assert_str_eq(read_file("real", NULL), "old\n");
    cr_assert(glim_file_write("link", "new", 3, &error));
    cr_assert_str_eq(read_file("real", NULL), "new");
    cr_assert_str_eq(shell("stat -c '%%a %%F' real link; ls -A | grep part").out,
                     "640 regular file\n777 symbolic link\n");
}

Test(files, a_link_that_leads_nowhere_is_not_replaced) {
    glim_error error;
    assert_succeeds(shell("ln -s gone link"));
    cr_assert(!glim_file_write("link", "x", 1, &error));
    assert_contains(error.text, "leads nowhere");
    assert_succeeds(shell("test -L link"));
}

Test(files, a_full_disk_and_a_missing_folder_are_named) {
    glim_error error;
    cr_assert(!glim_file_write("/dev/full", "x", 1, &error));
    assert_contains(error.text, "/dev/full: cannot be written: No space");
    cr_assert(!glim_file_write("no/such", "x", 1, &error));
    assert_contains(error.text, "no/such: cannot be written: No such");
}

Test(files, a_message_carries_no_control_characters) {
    glim_error error;
    glim_fail_at(&error, "a\033[2J", 3, "%s", "b\xc2\x9b\xff\xc3\xa9\n");
    cr_assert_str_eq(error.text, "a?[2J:3: b??\xc3\xa9 ");
}

static const char *hint_for(const char *typed) {
    glim_suggestion suggestion = {.typed = typed};
    return text_of(
        "%s", glim_suggest_from(&suggestion, (const char *[]){"rain", "rainbow", "color", NULL}));
}

Test(files, the_nearest_name_is_suggested_if_any_is_near) {
    assert_contains(hint_for("rianbow"), "\"rainbow\"");
    assert_contains(hint_for("COLOUR"), "\"color\"");
    cr_assert_str_empty(hint_for("zebra"));
    cr_assert_str_empty(hint_for("pawn"));
    assert_contains(hint_for("ruim"), "\"rain\"");
}
