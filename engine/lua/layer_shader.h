/* What became of a show's shader layers: for `glim check`, `glim export` and the studio. */
#ifndef GLIM_LUA_LAYER_SHADER_H
#define GLIM_LUA_LAYER_SHADER_H

#include "glim/shader.h"

typedef struct glim_shader_report {
    /* NULL if the function is called in Lua for each LED. Exported, this is the `data` of a layer
     * whose effect is glim_effect_shader. */
    const glim_shader *program;
    /* Without a program: "file:line: the cause; a way to rewrite it". With one: NULL, or in the
     * same form, advice on a term that needs doubles for each LED and so is slow. */
    const char *remark;
    int line; /* That of the remark, in the file that it names. */
} glim_shader_report;

/* `layer` is any layer of a script's show. Returns NULL unless it is a shader. A compiled shader
 * goes back to Lua, and its report changes, if the show later alters a variable that it reads. */
const glim_shader_report *glim_shader_report_of(const glim_layer *layer);

/* Returns the C name of an operation, such as "glim_op_add". */
const char *glim_op_name(const glim_op *op);

#endif
