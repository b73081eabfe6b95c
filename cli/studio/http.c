#include "cli/studio/http.h"

#include <dlfcn.h>
#include <string.h>

#define LIBRARY "libmicrohttpd.so.12"

/* ISO C has no cast from dlsym's result to a function pointer, so its bytes are copied. */
static bool find(void *library, const char *name, void *function) {
    void *address = dlsym(library, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

#define FIND(name) find(library, "MHD_" #name, &http->name)

bool glim_http_load(glim_http *http, glim_error *error) {
    void *library = dlopen(LIBRARY, RTLD_NOW);
    if (library && FIND(start_daemon) && FIND(stop_daemon) && FIND(lookup_connection_value) &&
        FIND(create_response_from_buffer) && FIND(add_response_header) && FIND(queue_response) &&
        FIND(destroy_response)) {
        return true;
    }
    return glim_fail(error, "the server needs the package libmicrohttpd12: %s", dlerror());
}
