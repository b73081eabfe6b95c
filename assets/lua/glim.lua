---@meta
-- glim's words, for the Lua language server. options.lua has the options of each layer and effect.

---@class glim.Layer

---A parameter, a live value, keyframes, or arithmetic on them.
---@class glim.Value
---@field value any The plain value at this moment
---@field r number Of a colour
---@field g number
---@field b number
---@operator add(number|glim.Value): glim.Value
---@operator sub(number|glim.Value): glim.Value
---@operator mul(number|glim.Value): glim.Value
---@operator div(number|glim.Value): glim.Value
---@operator idiv(number|glim.Value): glim.Value
---@operator mod(number|glim.Value): glim.Value
---@operator pow(number|glim.Value): glim.Value
---@operator unm: glim.Value

---@class glim.Gradient
---@overload fun(position: glim.Number): number, number, number

---@alias glim.Number number|glim.Value
---@alias glim.Color string|glim.Number[]|{ r: glim.Number, g: glim.Number, b: glim.Number }
---@alias glim.Palette glim.PaletteName|glim.Gradient|glim.Color[]
---@alias glim.Changing glim.Value|fun(t: number): ...
---@alias glim.Zone string|integer|glim.Area
---@alias glim.Layers glim.Layer|false|glim.Layers[]

---A list of zones, or a rectangle in 0..1.
---@class glim.Area
---@field [integer] glim.Zone
---@field x? number
---@field y? number
---@field width? number
---@field height? number
---@field except? glim.Zone

---@class glim.Placing
---@field zone? glim.Zone The LEDs that the layer covers
---@field blend? glim.Blend
---@field opacity? number|glim.Changing
---@field name? string

---@class glim.Led
---@field index integer From 1
---@field name? string
---@field x number From 0 to 1
---@field y number From 0 at the top to 1
---@field column integer From 0
---@field row integer

-- Layers

---@class glim.Group: glim.options.group
---@field [integer] glim.Layers|string

---@class glim.Scenes: glim.options.scenes
---@field [integer] glim.Layers

---The layers, from the bottom up.
---@param layers glim.Group
---@return glim.Layer
function show(layers) end

---One colour.
---@param options glim.options.solid|glim.Color
---@return glim.Layer
function solid(options) end

---A built-in effect.
---@param options glim.Effect|glim.EffectName
---@return glim.Layer
function effect(options) end

---@alias glim.Shade fun(x: number, y: number, t: number): number, number, number, number?

---@class glim.Shader: glim.options.shader
---@field [1] glim.Shade

---A function that gives r, g, b and perhaps alpha for each place and time.
---@param options glim.Shader|glim.Shade
---@return glim.Layer
function shader(options) end

---@alias glim.Draw fun(canvas: glim.Canvas, t: number, dt: number)

---@class glim.Drawing: glim.options.draw
---@field [1] glim.Draw

---A canvas that keeps what is drawn on it.
---@param options glim.Drawing|glim.Draw
---@return glim.Layer
function draw(options) end

---A picture, a clip, a folder or a list of pictures.
---@param options glim.options.image|string
---@return glim.Layer
function image(options) end

---A line of text.
---@param options glim.options.text|string|glim.Value
---@return glim.Layer
function text(options) end

---A colour that rises, holds, falls and rests, on the chip if it can.
---@param options glim.options.breathe|glim.Color
---@return glim.Layer
function breathe(options) end

---A fade in one direction, on the chip if it can.
---@param options glim.options.fade|glim.Color
---@return glim.Layer
function fade(options) end

---Colours that pulse in turn, on the chip if it can.
---@param options glim.options.pattern
---@return glim.Layer
function pattern(options) end

---The pixels that arrive at --listen.
---@param options glim.options.stream
---@return glim.Layer
function stream(options) end

---Several layers as one, perhaps through a mask.
---@param layers glim.Group
---@return glim.Layer
function group(layers) end

---A named group, for scenes and playlist.
---@param layers glim.Group
---@return glim.Layer
function scene(layers) end

---One scene at a time, until another is chosen.
---@param list glim.Scenes
---@return glim.Layer
function scenes(list) end

---One scene after another, for ten seconds each unless `duration` says otherwise.
---@param list glim.Scenes
---@return glim.Layer
function playlist(list) end

-- Values

---@class glim.Input
---@field [1] string The name
---@field [2]? number|boolean|glim.Color The value at the start
---@field min? number
---@field max? number
---@field choices? string[]
---@field type? "number"|"flag"|"color"|"text"
---@field help? string

---A setting, for --set and the studio's controls.
---@param declaration glim.Input|string
---@return glim.Value
function param(declaration) end

---A value that the player, another program or a sequence changes.
---@param declaration glim.Input|string
---@return glim.Value
function live(declaration) end

---@class glim.Keyframes
---@field [integer] { [1]: number, [2]: any, [3]: glim.Ease? } Seconds, value, and how it gets there
---@field loop? boolean|"ping_pong"
---@field ease? glim.Ease

---A value that follows a timetable.
---@param frames glim.Keyframes
---@return glim.Value
function keyframes(frames) end

---@class glim.Stops
---@field [integer] glim.Color|{ [1]: number, [2]: glim.Color }
---@field mix? "srgb"|"oklab"

---A palette, which can also be called with a position from 0 to 1.
---@param stops glim.Stops|glim.PaletteName
---@return glim.Gradient
function gradient(stops) end

---@class glim.Board
---@field title string
---@field count integer Of LEDs
---@field columns integer
---@field rows integer
---@field aspect number Width over height
---@field has fun(name: string): boolean Whether a tag or an LED has this name
---@field leds fun(zone?: glim.Zone): glim.Led[]
board = {}

-- Sequences

---Runs a function that may wait.
---@param steps fun()
---@return false
function sequence(steps) end

---Calls a function at once, and then again after each period.
---@param seconds glim.Number
---@param tick fun(t: number)
---@return false
function every(seconds, tick) end

---@param zone glim.Zone
---@param handler fun(key: glim.Led)
---@return false
---@overload fun(handler: fun(key: glim.Led)): false
function on_key(zone, handler) end

---@param zone glim.Zone
---@param handler fun(key: glim.Led)
---@return false
---@overload fun(handler: fun(key: glim.Led)): false
function on_release(zone, handler) end

---@param seconds? glim.Number One frame if left out
function wait(seconds) end

---@param zone? glim.Zone
---@return glim.Led
function wait_key(zone) end

---@param value glim.Value A param or a live value
---@param ... any
function set(value, ...) end

---Moves a number or a colour to a target, and waits until it is there.
---@param value glim.Value A param or a live value
---@param target glim.Number|glim.Color
---@param seconds? glim.Number 1 if left out
---@param ease? glim.Ease
function fade_to(value, target, seconds, ease) end

---@param name string
function set_scene(name) end

---@return number seconds
function now() end

---Coordinates are in pixels, from 0. The last arguments are a colour, or r, g, b; then an alpha.
---@class glim.Canvas
---@field width integer
---@field height integer
---@field line_width number
---@field clear fun(self, ...)
---@field pixel fun(self, x: number, y: number, ...)
---@field get fun(self, x: number, y: number): number, number, number, number
---@field line fun(self, x1: number, y1: number, x2: number, y2: number, ...)
---@field rect fun(self, x: number, y: number, width: number, height: number, ...)
---@field fill_rect fun(self, x: number, y: number, width: number, height: number, ...)
---@field circle fun(self, x: number, y: number, radius: number, ...)
---@field fill_circle fun(self, x: number, y: number, radius: number, ...)
---@field fill_polygon fun(self, corners: number[], ...)
---@field fade fun(self, share: number)
---@field blur fun(self, share?: number)
---@field scroll fun(self, right: number, down: number, wrap?: boolean)

-- Maths

pi = math.pi
tau = 2 * math.pi

---@type fun(x: glim.Number): number
abs = nil

---@type fun(x: glim.Number): number
floor = nil

---@type fun(x: glim.Number): number
ceil = nil

---@type fun(x: glim.Number): number
round = nil

----1, 0 or 1.
---@type fun(x: glim.Number): number
sign = nil

---x - floor(x).
---@type fun(x: glim.Number): number
fract = nil

---@type fun(x: glim.Number, period: glim.Number): number
mod = nil

---@type fun(a: glim.Number, b: glim.Number, ...: glim.Number): number
min = nil

---@type fun(a: glim.Number, b: glim.Number, ...: glim.Number): number
max = nil

---Keeps x within low..high, or within 0..1.
---@type fun(x: glim.Number, low?: glim.Number, high?: glim.Number): number
clamp = nil

---@type fun(from: glim.Number, to: glim.Number, share: glim.Number): number
mix = nil

---Takes low..high to to_low..to_high, or to 0..1.
---@type fun(x: glim.Number, low: glim.Number, high: glim.Number, to_low?: glim.Number, to_high?: glim.Number): number
remap = nil

---1 from the edge on, and 0 below it.
---@type fun(edge: glim.Number, x: glim.Number): number
step = nil

---Rises smoothly from 0 at low to 1 at high.
---@type fun(low: glim.Number, high: glim.Number, x: glim.Number): number
smoothstep = nil

---@type fun(x: glim.Number): number
sqrt = nil

---@type fun(x: glim.Number, exponent: glim.Number): number
pow = nil

---@type fun(x: glim.Number): number
exp = nil

---@type fun(x: glim.Number, base?: glim.Number): number
log = nil

---@type fun(radians: glim.Number): number
sin = nil

---@type fun(radians: glim.Number): number
cos = nil

---@type fun(radians: glim.Number): number
tan = nil

---@type fun(x: glim.Number): number
asin = nil

---@type fun(x: glim.Number): number
acos = nil

---@type fun(y: glim.Number, x?: glim.Number): number
atan = nil

---@type fun(y: glim.Number, x: glim.Number): number
atan2 = nil

---@type fun(x: glim.Number, y: glim.Number): number
length = nil

---@type fun(x1: glim.Number, y1: glim.Number, x2: glim.Number, y2: glim.Number): number
distance = nil

---A sine from 0 to 1.
---@type fun(turns: glim.Number): number
wave = nil

---From 0 up to 1 and back.
---@type fun(turns: glim.Number): number
triangle = nil

---1 for the first part of each turn, and then 0.
---@type fun(turns: glim.Number, duty?: glim.Number): number
square = nil

---Smooth noise from 0 to 1, with features about one unit across.
---@type fun(x: glim.Number, y?: glim.Number, z?: glim.Number): number
noise = nil

---One random value from 0 to 1 for each whole cell.
---@type fun(x: glim.Number, y?: glim.Number, z?: glim.Number): number
cell_noise = nil

---1 or 0.
---@type fun(a: glim.Number, b: glim.Number): number
less = nil

---1 or 0.
---@type fun(a: glim.Number, b: glim.Number): number
greater = nil

---1 or 0.
---@type fun(a: glim.Number, b: glim.Number): number
equal = nil

---1 or 0.
---@type fun(x: glim.Number, low: glim.Number, high: glim.Number): number
between = nil

---@type fun(test: glim.Number|boolean, yes: glim.Number, no: glim.Number): number
choose = nil

---Hue is in turns, and wraps. An alpha is passed on.
---@type fun(h: glim.Number, s?: glim.Number, v?: glim.Number, alpha?: glim.Number): ...: number
hsv = nil

-- Board files

---@alias glim.Pin { [1]: integer, [2]: integer }|integer SW and CS, or the OUT number
---@alias glim.Curve number|glim.CurveName|number[]|number[][]

---@class glim.WiredLed
---@field x number
---@field y number
---@field chip? integer
---@field r? glim.Pin
---@field g? glim.Pin
---@field b? glim.Pin
---@field w? glim.Pin
---@field name? string
---@field tags? string|string[]
---@field trim? number|number[]

---@class glim.Chip: glim.ChipSettings
---@field type glim.ChipType
---@field address? integer
---@field current? number The share of full drive that white gets
---@field resistor? number In ohms
---@field bus? integer
---@field mux? { address: integer, channel: integer }
---@field sdb? integer|{ device: string, line: integer }
---@field intb? integer|{ device: string, line: integer }
---@field touch? boolean|glim.TouchSettings

---Write `---@type glim.BoardFile` above a board's table.
---@class glim.BoardFile
---@field chips glim.Chip[]
---@field leds glim.WiredLed[]
---@field title? string
---@field gamma? glim.Curve|glim.Curve[]|{ r: glim.Curve, g: glim.Curve, b: glim.Curve }
---@field white? glim.Color
---@field max_ma? number
---@field columns? integer
---@field rows? integer
