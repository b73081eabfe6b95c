#include "tests/e2e/studio/served.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

served serve(const char *command) {
    write_text("said", "");
    const char *line = text_of("PATH=%s:$PATH; exec env %s --api 0 >said 2>&1 </dev/null",
                               TEST_BUILD_DIR, command);
    served server = {fork()};
    if (server.process == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        execl("/bin/sh", "sh", "-c", line, NULL);
        _exit(127);
    }
    for (;; usleep(5000)) {
        const char *said = read_file("said", NULL);
        const char *origin = strstr(said, "http://127.0.0.1:");
        const char *token = strstr(said, "?token=");
        if (origin && token && strchr(token, '\n')) {
            server.port = (unsigned)strtoul(origin + 17, NULL, 10);
            server.token = text_of("%.*s", (int)strcspn(token + 7, "\n"), token + 7);
            return server;
        }
        cr_assert(waitpid(server.process, NULL, WNOHANG) == 0, "glim ended: %s",
                  read_file("said", NULL));
    }
}

void stop(served server) {
    int status = -1;
    kill(server.process, SIGTERM);
    waitpid(server.process, &status, 0);
    cr_assert(status == 0, "status %d: %s", status, read_file("said", NULL));
}

const char *curl(served server, const char *path, const char *options) {
    write_text("reply", "");
    const outcome asked = shell("curl -sS --noproxy '*' --path-as-is -o reply -w '%%{http_code}' "
                                "%s 'http://127.0.0.1:%u%s'",
                                options, server.port, path);
    return text_of("%s %s%s", asked.out, read_file("reply", NULL), asked.err);
}

const char *api(served server, const char *route, const char *body) {
    write_text("body", body ? body : "");
    return curl(server, text_of("/api/%s", route),
                text_of("-H 'Authorization: Bearer %s' %s", server.token,
                        body ? "--data-binary @body" : ""));
}

void await_reply(served server, const char *route, const char *part) {
    for (int tries = 0; !strstr(api(server, route, NULL), part); tries++) {
        cr_assert(tries < 1000, "\"%s\" never came: %s", part, api(server, route, NULL));
        usleep(10000);
    }
}
