/* The guarded library against Lua's own, which is the reference. */
#include <lauxlib.h>
#include <lualib.h>
#include <string.h>

#include "tests/support/script.h"

SUITE(library);

/* Both Luas run `trial` many times with the same numbers, and must reach the same checksum. */
static void assert_agrees_with_lua(const char *trial) {
    const char *program = text_of(
        "local state, sum = 1, 0\n"
        "local function pick(n) state = state * 6364136223846793005 + 1442695040888963407\n"
        "  return (state >> 33) %% n + 1 end\n"
        "local function note(ok, ...) for _, v in ipairs(ok and { ... } or { 'failed' }) do\n"
        "  for _, b in ipairs { (tostring(v) .. ','):byte(1, -1) } do sum = sum * 31 + b end end "
        "end\n"
        "for round = 1, 5000 do %s end local result = tostring(sum)\n",
        trial);
    lua_State *lua = luaL_newstate();
    luaL_openlibs(lua);
    cr_assert_eq(luaL_dostring(lua, text_of("%s return result", program)), LUA_OK, "%s",
                 lua_tostring(lua, -1));
    const char *expected = text_of("show.lua:7: %s\n", lua_tostring(lua, -1));
    lua_close(lua);
    cr_assert_str_eq(play_text("grid:1x1", text_of("%s print(result) return {}", program))->printed,
                     expected);
}

Test(library, patterns_sound_or_not_work_as_in_lua) {
    assert_agrees_with_lua(
        "local parts = { 'a', 'b', '.', '%a', '%D', '[ab]', '[^a-c]', '[]]', '*', '+', '-', '?', "
        "'(', ')', '()', "
        "'%1', '%b()', '%f[a]', '^', '$', '%', '[', '%b', '%f', '\\0' } local p, s = '', '' "
        "for i = 1, pick(6) do p = p .. parts[pick(#parts)] end "
        "for i = 2, pick(9) do local k = pick(6) s = s .. ('aab(1)'):sub(k, k) end "
        "note(pcall(string.find, s, p, pick(12) - 4)) note(pcall(string.match, s, p)) "
        "note(pcall(string.gsub, s, p, p:find '%(' and '<%0>' or { a = 'x' }, pick(4))) "
        "note(pcall(function() local all = '' for m in s:gmatch(p) do all = all .. m .. '|' end "
        "return all end))");
}

Test(library, table_functions_work_as_in_lua) {
    assert_agrees_with_lua(
        "local t = {} for i = 2, pick(12) do t[#t + 1] = pick(9) end "
        "note(pcall(table.insert, t, pick(14) - 1, 0)) note(pcall(table.remove, t, pick(14) - 1)) "
        "note(pcall(table.concat, t, '-', pick(3), pick(8))) note(pcall(table.unpack, t, pick(3))) "
        "table.sort(t, pick(2) == 1 and function(a, b) return a > b end or nil) note(true, "
        "table.remove(t)) "
        "table.move(t, pick(4), pick(6), pick(4)) for i = 1, 12 do note(true, t[i] or 'none') end");
}

Test(library, protected_calls_and_coroutines_work_as_in_lua) {
    assert_agrees_with_lua(
        "local f = function(a, b) if a == 1 then error('no', 0) end return b, a end "
        "note(true, xpcall(f, function(e) return e .. '!' end, pick(2), 7)) "
        "local g = coroutine.wrap(function(a) note(pcall(function() return f(coroutine.yield(a, "
        "2)) end)) return f(a, 3) end) "
        "note(pcall(g, pick(2))) note(pcall(g, pick(2), 5)) note(pcall(g))");
}

Test(library, keys_are_visited_in_a_fixed_order) {
    playing *show = play_text(
        "grid:1x1", "local t = { 'x', 'y', pear = 1, apple = 2, fig = 3, [-0.5] = 4, [true] = 5 }\n"
                    "for i = 6, 9 do t[{}] = i end local a, b = '', ''\n"
                    "for _, v in next, t do b = b .. v end\n"
                    "for k, v in pairs(t) do a = a .. v t[k] = nil t.pear = nil end\n"
                    "print(a, b, next(t)) return {}");
    assert_contains(show->printed, "54xy236789  54xy2316789  nil\n");
}

Test(library, sorting_keeps_the_order_of_equals) {
    play_text("grid:1x1",
              "local t = {} for i = 1, 500 do t[i] = i end\n"
              "table.sort(t, function(a, b) return a % 2 < b % 2 end)\n"
              "for i = 1, 250 do assert(t[i] == 2 * i and t[250 + i] == 2 * i - 1) end return {}");
}

Test(library, random_numbers_follow_the_seed) {
    const char *text = "local a = math.random(1 << 50) math.randomseed()\n"
                       "assert(a == math.random(1 << 50)) print(a) return {}";
    cr_assert_str_eq(play_seeded("grid:1x1", text, 1)->printed,
                     play_seeded("grid:1x1", text, 1)->printed);
    cr_assert_str_neq(play_seeded("grid:1x1", text, 1)->printed,
                      play_seeded("grid:1x1", text, 2)->printed);
}

Test(library, ordinary_work_on_long_text_is_not_refused) {
    play_text("grid:1x1", "local s = ('word and another, '):rep(30000) local n = 0\n"
                          "for _ in s:gmatch '%w+' do n = n + 1 end assert(n == 90000)\n"
                          "assert(#s:match '^%s*(.-)%s*$' == #s - 1 and s:gsub('(%w+),', '%1'))\n"
                          "local at = 1 while at do at = s:find(', ', at + 1, true) end return {}");
}
