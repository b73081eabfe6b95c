/* Runs the preview as a job in a terminal of its own, under a small stand-in for a shell. */
#include "backends/preview/terminal.h"

#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/unit/preview/boards.h"

SUITE(terminal);

#define ENTER "\033[?1049h"
#define LEAVE "\033[?25h\033[?1049l"

typedef struct session {
    int master;
    pid_t shell;
    struct termios before;
    char seen[1 << 20];
    size_t size, read;
} session;

static void obey(glim_terminal *terminal, const char *key) {
    glim_terminal_message(terminal, text_of("<%s>", key), false);
    if (strcmp(key, "f9") == 0) {
        glim_terminal_message(terminal, "bad \033]0;title\a name", true);
    } else if (strcmp(key, "q") == 0) {
        glim_terminal_close(terminal);
        _exit(0);
    } else if (strcmp(key, "c") == 0) {
        abort();
    }
}

/* Draws far more than any terminal buffers, with nobody reading. */
static void flood(glim_terminal *terminal, const glim_board *board) {
    const float *lights[] = {light_of(board, 1, 0, 0), light_of(board, 0, 1, 0)};
    bool lagged = false;
    for (int frame = 0; frame < 2000; frame++) {
        lagged |= !glim_terminal_draw(terminal, lights[frame % 2], &(glim_terminal_status){0});
    }
    write_text(lagged ? "lagged" : "kept-up", "");
}

static void run_job(void) {
    setpgid(0, 0);
    tcsetpgrp(STDOUT_FILENO, getpid());
    const int numbers[] = {SIGTTOU, SIGINT, SIGQUIT, SIGTSTP, SIGABRT};
    for (size_t i = 0; i < sizeof numbers / sizeof numbers[0]; i++) {
        signal(numbers[i], SIG_DFL);
    }
    int ends[2];
    if (pipe(ends) != 0 || dup2(ends[0], STDIN_FILENO) < 0) {
        _exit(1);
    }
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    const glim_board board = grid_of(13, 9);
    const float *light = light_of(&board, 1, 0, 0);
    glim_error error;
    glim_terminal *terminal = glim_terminal_open(&board, &error);
    for (;;) {
        const char *key = glim_terminal_key(terminal);
        if (key && strcmp(key, "f") == 0) {
            flood(terminal, &board);
        } else if (key) {
            obey(terminal, key);
        }
        glim_terminal_draw(terminal, light, &(glim_terminal_status){"show", 60, 0.125, 42});
        poll(&(struct pollfd){glim_terminal_descriptor(terminal), POLLIN}, 1, key ? 0 : 20);
    }
}

/* Reports how its job fares, and continues a stopped one after a line of input. */
static void run_shell(void) {
    setenv("TERM", "xterm", 1);
    signal(SIGTTOU, SIG_IGN);
    const pid_t job = fork();
    if (job == 0) {
        run_job();
    }
    int status = 0;
    char line[8];
    while (waitpid(job, &status, WUNTRACED) == job && WIFSTOPPED(status)) {
        tcsetpgrp(STDOUT_FILENO, getpgrp());
        dprintf(STDOUT_FILENO, "[stopped]");
        if (read(STDIN_FILENO, line, sizeof line) > 0) {
            tcsetpgrp(STDOUT_FILENO, job);
        }
        kill(job, SIGCONT);
    }
    dprintf(STDOUT_FILENO, "[ended %d]", WIFSIGNALED(status) ? WTERMSIG(status) : 0);
    _exit(0);
}

static void await(session *with, const char *text) {
    const char *found = NULL;
    while (!(found = strstr(with->seen + with->read, text))) {
        const ssize_t size =
            read(with->master, with->seen + with->size, sizeof with->seen - with->size - 1);
        cr_assert(size > 0, "\"%s\" never came", text);
        with->size += (size_t)size;
    }
    with->read = (size_t)(found - with->seen) + strlen(text);
}

static session *start(void) {
    session *with = test_memory(sizeof *with);
    int slave = -1;
    cr_assert(openpty(&with->master, &slave, NULL, NULL, NULL) == 0);
    tcgetattr(slave, &with->before);
    close(slave);
    close(with->master);
    with->shell = forkpty(&with->master, NULL, &with->before, &(struct winsize){24, 80});
    if (with->shell == 0) {
        run_shell();
    }
    await(with, ENTER);
    await(with, " 60 fps   bus 12.5 %     42 mA");
    return with;
}

static void type(session *with, const char *keys) {
    cr_assert(write(with->master, keys, strlen(keys)) > 0);
}

static void assert_modes_restored(const session *with) {
    struct termios now;
    cr_assert(tcgetattr(with->master, &now) == 0);
    cr_assert(now.c_lflag == with->before.c_lflag && now.c_iflag == with->before.c_iflag);
}

static void end(session *with, const char *keys, int signal_number) {
    type(with, keys);
    await(with, LEAVE);
    await(with, text_of("[ended %d]", signal_number));
    assert_modes_restored(with);
    waitpid(with->shell, NULL, 0);
}

Test(terminal, keys_have_names_even_when_standard_input_is_a_pipe) {
    static const char *const keys[][2] = {{"a", "a"},
                                          {"Z", "z"},
                                          {"?", "slash"},
                                          {" ", "space"},
                                          {"\r", "enter"},
                                          {"\033", "esc"},
                                          {"\177", "backspace"},
                                          {"\033[D", "left"},
                                          {"\033OA", "up"},
                                          {"\033[1;5C", "right"},
                                          {"\033[6~", "page_down"},
                                          {"\033[24~", "f12"},
                                          {"\033[[B", "f2"},
                                          {"\033[99~\303\2511", "1"}};
    session *with = start();
    for (size_t i = 0; i < sizeof keys / sizeof keys[0]; i++) {
        type(with, keys[i][0]);
        await(with, text_of("<%s>", keys[i][1]));
    }
    end(with, "q", 0);
}

Test(terminal, it_is_given_back_after_ctrl_c) { end(start(), "\003", SIGINT); }
Test(terminal, it_is_given_back_after_a_crash) { end(start(), "c", SIGABRT); }

Test(terminal, it_is_given_back_during_ctrl_z_and_redrawn_afterwards) {
    session *with = start();
    for (int round = 0; round < 2; round++) {
        type(with, "\032");
        await(with, LEAVE);
        await(with, "[stopped]");
        assert_modes_restored(with);
        type(with, "\n");
        await(with, ENTER);
        await(with, "255;0;0m");
        await(with, "fps");
    }
    end(with, "q", 0);
}

Test(terminal, a_resize_moves_the_status_line_to_the_new_last_row) {
    session *with = start();
    cr_assert(ioctl(with->master, TIOCSWINSZ, &(struct winsize){50, 132}) == 0);
    await(with, "\033[2J");
    await(with, "\033[50;1H");
    end(with, "q", 0);
}

Test(terminal, a_message_cannot_send_codes) {
    session *with = start();
    type(with, "\033[20~");
    await(with, "bad ?]0;title? name");
    end(with, "a\003", SIGINT);
}

Test(terminal, drawing_does_not_wait_for_a_terminal_that_lags) {
    session *with = start();
    type(with, "f");
    while (access("lagged", F_OK) != 0) {
        cr_assert(access("kept-up", F_OK) != 0);
        usleep(10000);
    }
    end(with, "q", 0);
}
