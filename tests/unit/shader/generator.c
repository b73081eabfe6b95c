/* In a rule, $n stands for a number, $u for one that is mostly within 0..1, $c for a condition, $k
 * for a constant, $l for a leaf, $v for a variable, $s for a statement and $T for a trap. */
#include "tests/unit/shader/generator.h"

#include "tests/support/test.h"

#include <string.h>

#define RULES(...) ((const char *const[]){__VA_ARGS__, NULL})

static const char *const *const constants =
    RULES("0", "1", "2", "3", "7", "0.5", "0.25", "0.1", "0.37", "1.5", "6.28", "12.9898", "40",
          "(-1)", "(-0.6)", "pi");

static const char *const *const leaves =
    RULES("x", "x", "x", "y", "y", "y", "t", "$v", "$v", "$k", "$k", "gain.value", "(gain * 1)",
          "wild.value", "(x * $k + t * $k)", "(y - t / 7)", "(t % 3)", "swell.value", "tint.g");

static const char *const *const variables = RULES("a", "b", "c");

static const char *const *const numbers =
    RULES("$l", "$l", "$l", "$u", "$u", "$u", "($n + $n)", "($n + $n)", "($n - $n)", "($n * $n)",
          "($n * $k)", "($n * $k)", "($n / $n)", "($n / 3)", "(- $n)", "($n % 0.7)", "($n % 3)",
          "($u % ($u - 2))", "($n // 0.3)", "(floor($u * 9) // 2)", "($n ^ 2)", "($u ^ 3)",
          "($u ^ $u)", "($n ^ 0.5)", "(($u - 0.5) ^ floor($u * 4))", "floor($n)", "math.ceil($n)",
          "round($n)", "abs($n)", "sign($n)", "min($n, $n)", "math.max($n, $n, $k)", "sqrt($n)",
          "exp(- $u * 4)", "exp($n)", "log($n)", "log($u, 2)", "sin($n)", "math.cos($n)", "tan($n)",
          "asin($u)", "acos($u * 2 - 1)", "atan($n)", "atan($n, $n)", "math.fmod($n, 0.4)",
          "math.rad($n)", "mod($n, 2)", "pow($u, 2.2)", "mix($n, $n, $u)", "clamp($n, $k, $k)",
          "remap($n, 0, 2, 1, 5)", "length($n, $n)", "distance(x, y, $u, $u)", "($c and $n or $n)",
          "choose($c, $n, $n)", "choose($n, $n, $n)", "bend($n, $n)", "$T");

static const char *const *const units = RULES(
    "x", "y", "fract($n)", "($n % 1)", "(0.5 + 0.5 * sin($n))", "(0.5 + 0.5 * sin($n))", "wave($n)",
    "triangle($n)", "square($n, $u)", "noise($n)", "noise($n, $n, $n)", "cell_noise($n, $n)",
    "clamp($n)", "step($n, $n)", "smoothstep($k, $k, $n)", "smoothstep(0.1, 0.9, $u)",
    "less($n, $n)", "greater($n, $n)", "between($n, 0, $u)", "equal(floor($n), $k)", "(hsv($n))",
    "($u * $u)", "(1 - $u)", "list[floor(clamp($n) * 3) + 1]", "(fire($n))");

static const char *const *const conditions =
    RULES("$n < $n", "$u > $u", "$u <= 0.5", "$n >= 1", "floor($u * 3) == 1", "floor($n) ~= 0",
          "($c and $c)", "($c or $c)", "not ($c)", "(($c) == ($c))", "flag.value");

static const char *const *const statements =
    RULES("$v = $n", "$v = $n", "$v = $u", "a, b, c = hsv($n, $u, $u)", "if $c then $s end",
          "if $c then $s else $s end", "if $c then $s elseif $c then $s else $s end",
          "if $c then return $u, $u, $u end", "if $c then return $u, a, b, $u end",
          "for i = 1, 3 do $s a = a + i / 9 end", "for i = 1, 4 do if $c then break end $s end",
          "for i = 0.5, clamp($n) * 3 do b = b + i / 8 end",
          "do local i = 0 while i < 3 and $c do i = i + 1 if $c then $s else $s end end end",
          "for _, item in ipairs(list) do c = mix(c, item, $u) end",
          "do local p = { $n, k = $n } if $c then p.k = $n end $v = p[1] - p.k end",
          "do local function g(q) if $c then $v = q end return q * a end $v = g($u) end",
          "do local m = $c and $u $v = m or $k end");

static const char *const *const traps =
    RULES("(x == 0 and 1 or 0)", "(floor(x * 3) == 0 and $n or $n)", "(list[x] or $k)",
          "(list[floor(x * 6)] or $k)", "(type($n) == 'number' and $n or 0)",
          "(math.type(floor($u)) == 'integer' and 1 or 0)", "(pcall(bend, $n, {}) and 1 or $u)",
          "math.random()", "count()", "level", "(floor(t) == 100 and $n or $n)",
          "(floor(t) == 100 and fract(sin($n) * 43758.5453) or $u)",
          "fract(sin($n * 78.233) * 43758.5453)", "($n + 1e8 - 1e8)",
          "(floor($u * 99) * 6364136223846793005 % 7)", "(floor($u * 9) ~ 5)", "(1 / - floor($u))",
          "(0 / 0)", "(1 / 0)", "(7 // floor($u * 2 + 1))", "('0.5' * $n)");

static const char *const shader =
    "local gain = param { 'gain', 0.8, min = -2, max = 2 }\n"
    "local wild, flag, tint = param { 'wild', 1.3 }, live { 'flag', true }, param { 'tint', 'teal' "
    "}\n"
    "local swell = keyframes { { 0, 0 }, { 3, 2 }, loop = true }\n"
    "local list, fire, calls, level = { 0.2, 1, 0.6, 0 }, gradient 'fire', 0, 0.3\n"
    "local function bend(p, q) if p > q then return p - q end return q / 2 end\n"
    "local function count() calls = calls + 1 return calls % 5 / 5 end\n"
    "sequence(function() wait(50) level = 0.9 end)\n"
    "local function f(x, y, t)\n"
    "  local a, b, c = x, y, 0.5\n"
    "  $s\n  $s\n  $r\n"
    "end";

static const char *const *const returns =
    RULES("return $u, $u, $n", "return $u, a, c", "return hsv($n, $u, $u)", "return fire($u)",
          "return fract(a), fract(b), $u, $u");

typedef struct writer {
    uint64_t *seed;
    char text[16384];
    size_t size;
} writer;

static const char *any_of(writer *to, const char *const *rules) {
    uint32_t count = 0;
    while (rules[count]) {
        count++;
    }
    return rules[random_below(to->seed, count)];
}

static const char *rule_for(writer *to, char symbol, int depth) {
    static const char symbols[] = "nucsklvTr";
    const char *const *const rules[] = {numbers, units,     conditions, statements, constants,
                                        leaves,  variables, traps,      returns};
    static const char *const shortest[] = {"$l", "x", "$l < $u", "$v = $u"};
    const size_t which = (size_t)(strchr(symbols, symbol) - symbols);
    return depth <= 0 && which < 4 ? shortest[which] : any_of(to, rules[which]);
}

static void write_rule(writer *to, const char *rule, int depth) {
    for (; *rule; rule++) {
        if (*rule == '$') {
            write_rule(to, rule_for(to, *++rule, depth), depth - 1);
        } else if (to->size < sizeof to->text - 1) {
            to->text[to->size++] = *rule;
        }
    }
}

const char *generate_shader(uint64_t *seed) {
    writer to = {seed};
    write_rule(&to, shader, 2 + (int)random_below(seed, 3));
    return text_of("%s", to.text);
}
