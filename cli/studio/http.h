/* libmicrohttpd, loaded when a server starts. It brings GnuTLS and ten more libraries along, which
 * would otherwise take most of the time that any command needs to start. */
#ifndef GLIM_STUDIO_HTTP_H
#define GLIM_STUDIO_HTTP_H

#include <microhttpd.h>

#include "engine/host/error.h"

typedef struct glim_http {
    __typeof__(MHD_start_daemon) *start_daemon;
    __typeof__(MHD_stop_daemon) *stop_daemon;
    __typeof__(MHD_lookup_connection_value) *lookup_connection_value;
    __typeof__(MHD_create_response_from_buffer) *create_response_from_buffer;
    __typeof__(MHD_add_response_header) *add_response_header;
    __typeof__(MHD_queue_response) *queue_response;
    __typeof__(MHD_destroy_response) *destroy_response;
} glim_http;

/* The library stays loaded until the process ends. */
bool glim_http_load(glim_http *http, glim_error *error);

#endif
