#include "backends/network/url.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "engine/core/effect.h"
#include "engine/core/names.h"
#include "engine/host/suggest.h"

#define MAX_URL 256
#define USUAL_UNIVERSE_SIZE 510 /* 170 whole pixels. */

static const glim_protocol protocols[] = {
    {GLIM_DDP, "ddp://", "DDP", glim_ddp_parse, 4048, 0, 0, {"format"}},
    {GLIM_E131,
     "e131://",
     "E1.31",
     glim_e131_parse,
     5568,
     1,
     63999,
     {"format", "universe", "size", "multicast"}},
    {GLIM_ARTNET,
     "artnet://",
     "Art-Net",
     glim_artnet_parse,
     6454,
     0,
     32767,
     {"format", "universe", "size"}},
    {GLIM_OPC, "opc://", "OPC", glim_opc_parse, 7890, 1, 255, {"format", "channel"}},
};

const glim_protocol *glim_protocol_of(const char *text) {
    for (size_t i = 0; i < GLIM_COUNT(protocols); i++) {
        if (strncasecmp(text, protocols[i].scheme, strlen(protocols[i].scheme)) == 0) {
            return &protocols[i];
        }
    }
    return NULL;
}

static bool parse_count(unsigned *count, const char *name, const char *text, unsigned min,
                        unsigned max, glim_error *error) {
    char *end = NULL;
    const long number = strtol(text, &end, 10);
    if (end == text || *end || number < (long)min || number > (long)max) {
        return glim_fail(error, "%s must be a number from %u to %u, not \"%s\"", name, min, max,
                         text);
    }
    *count = (unsigned)number;
    return true;
}

static bool parse_option(glim_url *url, char *option, glim_error *error) {
    const glim_protocol *protocol = url->protocol;
    const char *name = strsep(&option, "=");
    const char *value = option ? option : "";
    if (glim_name_find(protocol->options, name) < 0) {
        glim_suggestion suggestion = {.typed = name};
        return glim_fail(error, "%s has no option \"%s\"%s", protocol->title, name,
                         glim_suggest_from(&suggestion, protocol->options));
    }
    if (glim_name_equal(name, "format")) {
        url->pixel_size = glim_name_equal(value, "gray8") ? 1 : 3;
        return url->pixel_size == 1 || glim_name_equal(value, "rgb24") ||
               glim_fail(error, "format must be rgb24 or gray8, not \"%s\"", value);
    }
    if (glim_name_equal(name, "multicast")) {
        url->multicast = true;
        return !option || glim_fail(error, "multicast takes no value");
    }
    if (glim_name_equal(name, "size")) {
        return parse_count(&url->universe_size, name, value, 1, GLIM_UNIVERSE_SIZE, error);
    }
    return parse_count(&url->universe, name, value, protocol->first_universe,
                       protocol->last_universe, error);
}

static bool parse_rest(glim_url *url, char *rest, glim_error *error) {
    char *address = strsep(&rest, "?");
    const size_t length = strlen(address);
    if (length > 0 && address[length - 1] == '/') {
        address[length - 1] = '\0';
    }
    if (!glim_address_parse(&url->address, address, url->protocol->port, error)) {
        return false;
    }
    if (glim_address_port(&url->address) == 0) {
        return glim_fail(error, "no sender can reach port 0; the usual one is %u",
                         url->protocol->port);
    }
    while (rest && *rest) {
        if (!parse_option(url, strsep(&rest, "&"), error)) {
            return false;
        }
    }
    if (url->multicast &&
        !(url->address.any.sa_family == AF_INET && glim_address_is_any(&url->address))) {
        return glim_fail(error, "multicast arrives only at the address 0.0.0.0");
    }
    return true;
}

bool glim_url_parse(glim_url *url, const char *text, glim_error *error) {
    const glim_protocol *protocol = glim_protocol_of(text);
    if (!protocol) {
        return glim_fail_at(error, text, 0,
                            "a stream starts with ddp://, e131://, artnet:// or opc://");
    }
    *url = (glim_url){.protocol = protocol,
                      .universe = protocol->first_universe,
                      .universe_size = USUAL_UNIVERSE_SIZE,
                      .pixel_size = 3};
    char rest[MAX_URL];
    if (snprintf(rest, sizeof rest, "%s", text + strlen(protocol->scheme)) >= MAX_URL) {
        return glim_fail(error, "%.40s...: a stream's URL has at most %d characters", text,
                         MAX_URL);
    }
    return parse_rest(url, rest, error) || glim_fail_at(error, text, 0, "%s", error->text);
}
