-- glim's globals are read from its type definitions, which a test keeps complete.
std = "lua54"
max_line_length = 100
not_globals = {
  "collectgarbage", "debug", "dofile", "io", "load", "loadfile", "os", "package", "warn",
}

local words = {}
for line in io.lines("assets/lua/glim.lua") do
  words[#words + 1] = line:match("^function ([%w_]+)") or line:match("^([%w_]+) =")
end
read_globals = words

files["assets/lua"] = { globals = words, unused_args = false, max_comment_line_length = false }
files["tools"] = { read_globals = { "io" } } -- Run by plain Lua, outside the sandbox.
