#include "engine/lua/board_chips.h"

#include "backends/chips/facts.h"

#define MAX_TYPES 32

static const glim_chip_type *read_type(lua_State *lua, int table) {
    const char *names[MAX_TYPES + 1] = {0};
    for (size_t i = 0; i < MAX_TYPES && glim_chip_types[i]; i++) {
        names[i] = glim_chip_facts_of(glim_chip_types[i])->name;
    }
    lua_getfield(lua, table, "type");
    const int index = glim_lua_choice(lua, -1, "type", names);
    lua_pop(lua, 1);
    return glim_chip_types[index];
}

void glim_lua_read_chip(lua_State *lua, int table, glim_chip *chip) {
    static const char *const keys[] = {"type", "address", "current", "resistor", NULL};
    glim_lua_check_keys(lua, table, "a chip", keys);
    chip->type = read_type(lua, table);
    const glim_chip_facts *facts = glim_chip_facts_of(chip->type);
    const long first = facts->first_address;
    const long last = first + facts->address_count - 1;
    const long address = glim_lua_integer_field(lua, table, "address", 0, UINT8_MAX, first);
    if (address < first || address > last) {
        glim_lua_fail_on(lua, "address",
                         "the %s has a 7-bit address from 0x%02lx to 0x%02lx, not 0x%02lx",
                         facts->name, first, last, address);
    }
    chip->address = (uint8_t)address;
    chip->current = (float)glim_lua_number_field(lua, table, "current", 1e-4, 1, 0);
    chip->resistor_ohms = (uint32_t)glim_lua_number_field(lua, table, "resistor", 100, 1e7, 0);
}
