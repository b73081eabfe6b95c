#include "glim/status.h"

const char *glim_status_text(glim_status status) {
    switch (status) {
    case GLIM_OK:
        return "no error";
    case GLIM_PENDING:
        return "not finished yet";
    case GLIM_ERROR_BUS:
        return "the chip did not answer";
    case GLIM_ERROR_IDENTITY:
        return "the device is not the stated chip";
    case GLIM_ERROR_UNSUPPORTED:
        return "the chip or the bus cannot do that";
    case GLIM_ERROR_MEMORY:
        return "not enough memory";
    case GLIM_ERROR_NAME:
        return "nothing has that name";
    case GLIM_ERROR_INVALID:
        return "a value is of the wrong type or out of range";
    }
    return "unknown status";
}
