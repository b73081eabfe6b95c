#include "cli/studio/server.h"

#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "backends/network/guard.h"
#include "cli/studio/http.h"
#include "cli/studio/page.h"
#include "engine/core/effect.h"
#include "engine/host/suggest.h"

#define MAX_CONNECTIONS 64u
#define IDLE_SECONDS 10u
/* Shows load on these threads, as deep as on the main one. */
#define STACK_SIZE ((size_t)8 << 20)

struct glim_server {
    glim_server_config config;
    glim_http http;
    struct MHD_Daemon *daemon;
    char token[GLIM_TOKEN_SIZE];
    char origin[GLIM_ADDRESS_TEXT_SIZE + 8];
};

typedef struct request {
    const glim_server *server;
    struct MHD_Connection *connection;
    const char *method, *path;
    size_t size, capacity;
    char body[];
} request;

bool glim_reject(glim_exchange *exchange, unsigned status, const char *format, ...) {
    char text[sizeof exchange->error.text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    exchange->status = status;
    return glim_fail(&exchange->error, "%s", text);
}

static enum MHD_Result send_file(const request *to, unsigned status, glim_page_file file) {
    static const char *const headers[][2] = {
        {"Cache-Control", "no-store"},
        {"Content-Security-Policy",
         "default-src 'self'; frame-ancestors 'none'; form-action 'none'"},
        {"Referrer-Policy", "same-origin"},
        {"X-Content-Type-Options", "nosniff"}};
    const glim_http *http = &to->server->http;
    struct MHD_Response *response =
        file.bytes ? http->create_response_from_buffer(file.size, file.bytes, MHD_RESPMEM_MUST_FREE)
                   : NULL;
    if (!response) {
        free(file.bytes);
        return MHD_NO;
    }
    http->add_response_header(response, "Content-Type", file.type);
    for (size_t i = 0; i < GLIM_COUNT(headers); i++) {
        http->add_response_header(response, headers[i][0], headers[i][1]);
    }
    if (status == MHD_HTTP_UNAUTHORIZED) {
        http->add_response_header(response, "WWW-Authenticate", "Bearer");
    }
    const enum MHD_Result result = http->queue_response(to->connection, status, response);
    http->destroy_response(response);
    return result;
}

/* Sends the exchange's reply or its error, and frees the reply. */
static enum MHD_Result send_reply(const request *to, glim_exchange *exchange) {
    if (exchange->status != GLIM_HTTP_OK) {
        cJSON_Delete(exchange->reply);
        exchange->reply = cJSON_CreateObject();
        cJSON_AddStringToObject(exchange->reply, "error", exchange->error.text);
        if (exchange->error.line > 0) {
            cJSON_AddNumberToObject(exchange->reply, "line", exchange->error.line);
        }
    }
    char *text = cJSON_PrintUnformatted(exchange->reply);
    cJSON_Delete(exchange->reply);
    const size_t length = text ? strlen(text) : 0;
    if (text) {
        text[length] = '\n';
    }
    return send_file(to, exchange->status, (glim_page_file){text, length + 1, "application/json"});
}

static const char *header(const request *of, const char *name) {
    return of->server->http.lookup_connection_value(of->connection, MHD_HEADER_KIND, name);
}

static const char *after(const char *text, const char *prefix) {
    return text && strncasecmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static bool has_token(const request *asked) {
    const char *in_path = after(asked->path, GLIM_PAGE_FOLDER);
    if (in_path) {
        return glim_token_matches(asked->server->token, in_path, strcspn(in_path, "/"));
    }
    const char *offered = after(header(asked, "Authorization"), "Bearer ");
    offered = offered ? offered
                      : asked->server->http.lookup_connection_value(asked->connection,
                                                                    MHD_GET_ARGUMENT_KIND, "token");
    return offered && glim_token_matches(asked->server->token, offered, strlen(offered));
}

/* Judges a request by its head, before any of its body is read. */
static bool admit(request *asked, glim_exchange *exchange) {
    const char *host = header(asked, "Host");
    if (!glim_host_is_ours(host, glim_address_is_loopback(&asked->server->config.address))) {
        return glim_reject(exchange, GLIM_HTTP_FORBIDDEN,
                           "this server goes by its address, not by that Host");
    }
    if (!glim_origin_is_ours(header(asked, "Origin"), host)) {
        return glim_reject(exchange, GLIM_HTTP_FORBIDDEN,
                           "pages of another Origin may not use this server");
    }
    if (!has_token(asked)) {
        return glim_reject(exchange, MHD_HTTP_UNAUTHORIZED,
                           "the token is missing or wrong; open the link that glim printed, or "
                           "send its token in the header Authorization: Bearer TOKEN");
    }
    if (header(asked, "Transfer-Encoding")) {
        return glim_reject(exchange, MHD_HTTP_LENGTH_REQUIRED, "a body needs a Content-Length");
    }
    const char *length = header(asked, "Content-Length");
    const unsigned long long size = length ? strtoull(length, NULL, 10) : 0;
    if (size > GLIM_MAX_BODY_SIZE) {
        return glim_reject(exchange, MHD_HTTP_CONTENT_TOO_LARGE, "a body has at most %d bytes",
                           GLIM_MAX_BODY_SIZE);
    }
    asked->capacity = (size_t)size;
    return true;
}

static const glim_route *find_route(const request *asked, glim_exchange *exchange) {
    const glim_route_group *groups = asked->server->config.groups;
    const char *other_method = NULL;
    glim_suggestion suggestion = {.typed = asked->path};
    for (size_t i = 0; i < GLIM_COUNT(asked->server->config.groups); i++) {
        for (const glim_route *route = groups[i].routes; route && route->path; route++) {
            if (strcmp(route->path, asked->path) != 0) {
                glim_suggest(&suggestion, route->path);
            } else if (strcmp(route->method, asked->method) != 0) {
                other_method = route->method;
            } else {
                exchange->user = groups[i].user;
                return route;
            }
        }
    }
    if (other_method) {
        glim_reject(exchange, MHD_HTTP_METHOD_NOT_ALLOWED, "%s takes %s", asked->path,
                    other_method);
    } else {
        glim_reject(exchange, GLIM_HTTP_NOT_FOUND, "there is no %s%s", asked->path,
                    suggestion.hint);
    }
    return NULL;
}

static glim_page_file find_page_file(const request *asked) {
    if (!asked->server->config.serves_page || strcmp(asked->method, "GET") != 0) {
        return (glim_page_file){0};
    }
    if (strcmp(asked->path, "/") == 0) {
        return glim_page_index(asked->server->token);
    }
    const char *in_folder = after(asked->path, GLIM_PAGE_FOLDER);
    const char *slash = in_folder ? strchr(in_folder, '/') : NULL;
    return slash ? glim_page_part(slash + 1) : (glim_page_file){0};
}

/* cJSON would end a string there without a word, and half a show would be saved. */
static bool has_escaped_nul(const char *json) {
    for (const char *at = strchr(json, '\\'); at && at[1]; at = strchr(at + 2, '\\')) {
        if (strncmp(at, "\\u0000", 6) == 0) {
            return true;
        }
    }
    return false;
}

static cJSON *parse_body(const request *asked, glim_exchange *exchange) {
    const char *end = asked->body;
    cJSON *body = cJSON_ParseWithOpts(asked->body, &end, true);
    if (!cJSON_IsObject(body)) {
        glim_reject(exchange, GLIM_HTTP_BAD_REQUEST,
                    "the body must be a JSON object; it goes wrong at byte %td",
                    body ? 1 : end - asked->body + 1);
    } else if (has_escaped_nul(asked->body)) {
        glim_reject(exchange, GLIM_HTTP_BAD_REQUEST, "a text cannot hold the character U+0000");
    }
    return body;
}

static enum MHD_Result answer(const request *asked) {
    const glim_page_file file = find_page_file(asked);
    if (file.bytes) {
        return send_file(asked, GLIM_HTTP_OK, file);
    }
    glim_exchange exchange = {.status = GLIM_HTTP_OK, .reply = cJSON_CreateObject()};
    const glim_route *route = find_route(asked, &exchange);
    cJSON *body = route && strcmp(route->method, "GET") != 0 ? parse_body(asked, &exchange) : NULL;
    exchange.body = body;
    if (route && exchange.status == GLIM_HTTP_OK) {
        route->answer(&exchange);
    }
    cJSON_Delete(body);
    return send_reply(asked, &exchange);
}

/* Is called for the head, for each piece of the body, and once more at the end. */
static enum MHD_Result on_request(void *server, struct MHD_Connection *connection, const char *path,
                                  const char *method, const char *version, const char *piece,
                                  size_t *piece_size, void **kept) {
    (void)version;
    request *asked = *kept;
    if (!asked) {
        request head = {server, connection, method, path};
        glim_exchange exchange = {0};
        if (!admit(&head, &exchange)) {
            return send_reply(&head, &exchange);
        }
        *kept = calloc(1, sizeof head + head.capacity + 1);
        return *kept && memcpy(*kept, &head, sizeof head) ? MHD_YES : MHD_NO;
    }
    if (*piece_size == 0) {
        return answer(asked);
    }
    if (*piece_size > asked->capacity - asked->size) {
        return MHD_NO;
    }
    memcpy(asked->body + asked->size, piece, *piece_size);
    asked->size += *piece_size;
    *piece_size = 0;
    return MHD_YES;
}

static void on_completed(void *server, struct MHD_Connection *connection, void **kept,
                         enum MHD_RequestTerminationCode cause) {
    (void)server;
    (void)connection;
    (void)cause;
    free(*kept);
    *kept = NULL;
}

static int open_port(glim_server_config *config, glim_error *error) {
    const int listener = glim_address_listen(&config->address, SOCK_STREAM, error);
    if (listener >= 0 || errno != EADDRINUSE || !config->any_port) {
        return listener;
    }
    config->address.v4.sin_port = 0; /* IPv6 has it in the same place. */
    return glim_address_listen(&config->address, SOCK_STREAM, error);
}

/* The threads inherit a mask that leaves all signals but a crash to the thread that plays. */
static struct MHD_Daemon *start_daemon(glim_server *server, int listener) {
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigdelset(&all, SIGSEGV);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    struct MHD_Daemon *daemon = server->http.start_daemon(
        MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC, 0, NULL, NULL,
        on_request, server, MHD_OPTION_LISTEN_SOCKET, listener, MHD_OPTION_CONNECTION_LIMIT,
        MAX_CONNECTIONS, MHD_OPTION_CONNECTION_TIMEOUT, IDLE_SECONDS, MHD_OPTION_THREAD_STACK_SIZE,
        STACK_SIZE, MHD_OPTION_NOTIFY_COMPLETED, on_completed, NULL, MHD_OPTION_END);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return daemon;
}

glim_server *glim_server_start(const glim_server_config *config, glim_error *error) {
    glim_server *server = calloc(1, sizeof *server);
    if (!server) {
        glim_fail(error, "out of memory");
        return NULL;
    }
    server->config = *config;
    const int listener =
        glim_http_load(&server->http, error) && glim_token_init(server->token, config->token, error)
            ? open_port(&server->config, error)
            : -1;
    if (listener >= 0) {
        char address[GLIM_ADDRESS_TEXT_SIZE];
        snprintf(server->origin, sizeof server->origin, "http://%s",
                 glim_address_format(&server->config.address, address));
        server->daemon = start_daemon(server, listener);
        if (server->daemon) {
            return server;
        }
        glim_fail(error, "cannot start the server at %s", server->origin);
    }
    free(server);
    return NULL;
}

void glim_server_stop(glim_server *server) {
    if (server) {
        server->http.stop_daemon(server->daemon);
        free(server);
    }
}

const char *glim_server_origin(const glim_server *server) { return server->origin; }
const char *glim_server_token(const glim_server *server) { return server->token; }
