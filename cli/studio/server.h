/* The HTTP server, and its guards. Each connection has a thread, so a slow one holds up no other.
 */
#ifndef GLIM_STUDIO_SERVER_H
#define GLIM_STUDIO_SERVER_H

#include <cJSON.h>

#include "backends/network/address.h"

#define GLIM_MAX_BODY_SIZE (1 << 20)

enum {
    GLIM_HTTP_OK = 200,
    GLIM_HTTP_BAD_REQUEST = 400,
    GLIM_HTTP_FORBIDDEN = 403,
    GLIM_HTTP_NOT_FOUND = 404,
    GLIM_HTTP_CONFLICT = 409,
    GLIM_HTTP_UNPROCESSABLE = 422,
    GLIM_HTTP_FAILED = 500,
    GLIM_HTTP_UNAVAILABLE = 503
};

/* A request that has passed the guards, and its reply. */
typedef struct glim_exchange {
    void *user;
    const cJSON *body; /* An object, unless the method is GET. */
    cJSON *reply;      /* An empty object, to be filled in. */
    unsigned status;   /* Unless it is GLIM_HTTP_OK, the reply is the error instead. */
    glim_error error;
} glim_exchange;

/* Sets the status and the error, and returns false. */
bool glim_reject(glim_exchange *exchange, unsigned status, const char *format, ...)
    GLIM_PRINTF(3, 4);

/* Lists of these end in {0}. */
typedef struct glim_route {
    const char *method, *path;
    void (*answer)(glim_exchange *exchange);
} glim_route;

typedef struct glim_route_group {
    const glim_route *routes;
    void *user;
} glim_route_group;

typedef struct glim_server_config {
    glim_address address;
    bool any_port;     /* If the address's port is taken, another will do. */
    const char *token; /* NULL for a random one. */
    bool serves_page;
    glim_route_group groups[2];
} glim_server_config;

typedef struct glim_server glim_server;

glim_server *glim_server_start(const glim_server_config *config, glim_error *error);

/* Waits for the answers that are under way. Takes NULL. */
void glim_server_stop(glim_server *server);

/* Such as "http://127.0.0.1:8457". */
const char *glim_server_origin(const glim_server *server);
const char *glim_server_token(const glim_server *server);

#endif
