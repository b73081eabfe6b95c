/* Starts glim with a server on loopback, and talks to it with curl. */
#ifndef GLIM_TESTS_STUDIO_SERVED_H
#define GLIM_TESTS_STUDIO_SERVED_H

#include <sys/types.h>

#include "tests/support/test.h"

typedef struct served {
    pid_t process; /* It is ended with the test at the latest. */
    unsigned port;
    const char *token;
} served;

/* `command` is a shell command that ends in a call of glim, to which --api is added. */
served serve(const char *command);

/* Ends it with SIGTERM, and checks that it exits cleanly. */
void stop(served server);

/* Return the status, a space, and the body. The second sends the token, and POSTs a body if there
 * is one. */
const char *curl(served server, const char *path, const char *options);
const char *api(served server, const char *route, const char *body);

/* Asks until the reply has this in it. */
void await_reply(served server, const char *route, const char *part);

#endif
