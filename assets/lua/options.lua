---@meta
-- Written from the tables in C by tests/unit/lua/definitions.c.

---@alias glim.Blend "normal"|"add"|"subtract"|"multiply"|"screen"|"overlay"|"darken"|"lighten"|"difference"|"exclusion"|"color_dodge"|"color_burn"|"hard_light"|"soft_light"

---@alias glim.Ease "linear"|"step"|"in"|"out"|"in_out"|"sine"|"back"|"bounce"|"elastic"

---@alias glim.EffectName "rainbow"|"gradient"|"wave"|"sway"|"beacon"|"meter"|"noise"|"plasma"|"fire"|"aurora"|"metaballs"|"pond"|"twinkle"|"mosaic"|"march"|"rain"|"life"|"comet"|"snow"|"starfield"|"fireworks"|"ripple"|"glow"|"heatmap"

---@alias glim.PaletteName "rainbow"|"pastel"|"neon"|"candy"|"peacock"|"tropical"|"synthwave"|"festive"|"fire"|"ember"|"lava"|"amber"|"sunset"|"dawn"|"desert"|"autumn"|"rose"|"berry"|"galaxy"|"twilight"|"ultraviolet"|"vapor"|"ocean"|"lagoon"|"ice"|"aurora"|"forest"|"spring"|"toxic"|"phosphor"|"thermal"|"traffic"|"mono"

---@alias glim.ChipType "is31fl3733"|"is31fl3736"|"is31fl3741"|"is31fl3195"|"is31fl3801"

---@alias glim.CurveName "linear"|"srgb"|"cie"|"steps32"|"steps64"

---@class glim.options.show: glim.Placing
---@field duration? number|glim.Changing As a scene: seconds until the next one, or 0 to stay

---@class glim.options.solid: glim.Placing
---@field color? glim.Color|glim.Changing The colour

---@class glim.options.group: glim.Placing
---@field duration? number|glim.Changing As a scene: seconds until the next one, or 0 to stay
---@field mask? any

---@class glim.options.scene: glim.Placing
---@field duration? number|glim.Changing As a scene: seconds until the next one, or 0 to stay
---@field mask? any

---@class glim.options.scenes: glim.Placing
---@field transition? "crossfade"|"wipe"|"dissolve"|"cut"|glim.Changing How one scene gives way to the next
---@field transition_time? number|glim.Changing Seconds that a transition takes
---@field loop? boolean|glim.Changing Start again after the last scene
---@field scene? string|number|glim.Changing The name of the scene to show
---@field duration? any

---@class glim.options.playlist: glim.Placing
---@field transition? "crossfade"|"wipe"|"dissolve"|"cut"|glim.Changing How one scene gives way to the next
---@field transition_time? number|glim.Changing Seconds that a transition takes
---@field loop? boolean|glim.Changing Start again after the last scene
---@field scene? string|number|glim.Changing The name of the scene to show
---@field duration? any

---@class glim.options.draw: glim.Placing
---@field rate? number|glim.Changing Calls for each second; with 0, one at the start and one after each key or change

---@class glim.options.shader: glim.Placing

---@class glim.options.image: glim.Placing
---@field speed? number|glim.Changing 1 is the clip's own pace
---@field smooth? boolean|glim.Changing blend between frames, and between steps
---@field x? number|glim.Changing cells to the right
---@field y? number|glim.Changing cells downwards
---@field scroll? "none"|"left"|"right"|"up"|"down"|glim.Changing the way that the picture travels
---@field scroll_speed? number|glim.Changing cells a second
---@field gap? number|glim.Changing cells before it comes round again
---@field fit? any
---@field rotate? any
---@field flip? any
---@field align? any
---@field sprite? any
---@field rate? any
---@field loop? any
---@field times? any
---@field ping_pong? any

---@class glim.options.text: glim.Placing
---@field speed? number|glim.Changing font pixels a second
---@field text? string|number|glim.Changing what to show; {} stands for the value
---@field color? glim.Color|glim.Changing the colour of the letters
---@field value? number|glim.Changing a number to show
---@field decimals? number|glim.Changing the value's digits after the point
---@field scroll? "auto"|"none"|"left"|"right"|glim.Changing auto scrolls only what does not fit
---@field smooth? boolean|glim.Changing glide, rather than step from cell to cell
---@field align? "center"|"left"|"right"|glim.Changing where still text stands
---@field x? number|glim.Changing cells to the right
---@field y? number|glim.Changing cells downwards
---@field scale? number|glim.Changing cells to a font pixel
---@field rotate? number|glim.Changing degrees clockwise, in quarter turns
---@field font? any

---@class glim.options.breathe: glim.Placing
---@field offload? "auto"|"require"|"never"|glim.Changing Whether a chip may, or must, run it
---@field tolerance? number|glim.Changing How far a chip's times may be off, as a share
---@field times? number|glim.Changing How often it plays; 0 for ever
---@field finish? "dark"|"lit"|glim.Changing How it is left after that
---@field color? glim.Color|glim.Changing The colour at the top
---@field rise? number|glim.Changing Seconds from dark to lit
---@field hold? number|glim.Changing Seconds lit
---@field fall? number|glim.Changing Seconds from lit to dark
---@field off? number|glim.Changing Seconds dark
---@field start? "rise"|"hold"|"fall"|"off"|glim.Changing The part that it begins with

---@class glim.options.fade: glim.Placing
---@field offload? "auto"|"require"|"never"|glim.Changing Whether a chip may, or must, run it
---@field tolerance? number|glim.Changing How far a chip's times may be off, as a share
---@field from? glim.Color|glim.Changing The colour at the start
---@field to? glim.Color|glim.Changing The colour at the end
---@field duration? number|glim.Changing Seconds from one to the other
---@field delay? number|glim.Changing Seconds before it begins

---@class glim.options.pattern: glim.Placing
---@field offload? "auto"|"require"|"never"|glim.Changing Whether a chip may, or must, run it
---@field tolerance? number|glim.Changing How far a chip's times may be off, as a share
---@field times? number|glim.Changing How often it plays; 0 for ever
---@field finish? "dark"|"lit"|glim.Changing How it is left after that
---@field rise? any
---@field hold? any
---@field fall? any
---@field off? any
---@field pause? any
---@field repeats? any
---@field next? any

---@class glim.options.stream: glim.Placing
---@field timeout? number|glim.Changing Seconds without a picture before it gives way; 0 for never
---@field fade? number|glim.Changing Seconds that giving way takes

---Every hue, or any palette, flowing along a shape
---@class glim.effect.rainbow: glim.Placing
---@field [1] "rainbow"
---@field speed? number|glim.Changing How fast it moves; below 0 it runs backwards
---@field scale? number|glim.Changing How many times it repeats; 0 is all LEDs together
---@field palette? glim.Palette|glim.Changing The colours that flow
---@field shape? "linear"|"radial"|"pinwheel"|"spiral"|"chevron"|"diamond"|"flower"|"strip"|glim.Changing What it is laid along
---@field angle? number|glim.Changing Direction: 0 is right, 90 is down
---@field center_x? number|glim.Changing The shape's centre, from the left
---@field center_y? number|glim.Changing The shape's centre, from the top
---@field mirror? boolean|glim.Changing Draws it on the right half, and its reflection on the left

---A palette laid once along a shape, standing still
---@class glim.effect.gradient: glim.Placing
---@field [1] "gradient"
---@field palette? glim.Palette|glim.Changing The colours, from start to end
---@field shape? "linear"|"radial"|"pinwheel"|"spiral"|"chevron"|"diamond"|"flower"|"strip"|glim.Changing What it is laid along
---@field angle? number|glim.Changing Direction: 0 is right, 90 is down
---@field center_x? number|glim.Changing The shape's centre, from the left
---@field center_y? number|glim.Changing The shape's centre, from the top
---@field mirror? boolean|glim.Changing Draws it on the right half, and its reflection on the left

---Bands of light that travel along a shape
---@class glim.effect.wave: glim.Placing
---@field [1] "wave"
---@field speed? number|glim.Changing How fast it moves; below 0 it runs backwards
---@field scale? number|glim.Changing How many times it repeats; 0 is all LEDs together
---@field color? glim.Color|glim.Changing The bands' colour
---@field palette? glim.Palette|glim.Changing Colours from a band's edge to its crest, in place of color
---@field width? number|glim.Changing The share of each repeat that a band fills
---@field tail? number|glim.Changing The share of a band that lies behind its crest
---@field shape? "linear"|"radial"|"pinwheel"|"spiral"|"chevron"|"diamond"|"flower"|"strip"|glim.Changing What it is laid along
---@field angle? number|glim.Changing Direction: 0 is right, 90 is down
---@field center_x? number|glim.Changing The shape's centre, from the left
---@field center_y? number|glim.Changing The shape's centre, from the top
---@field mirror? boolean|glim.Changing Draws it on the right half, and its reflection on the left

---One hue that swings gently towards its neighbours
---@class glim.effect.sway: glim.Placing
---@field [1] "sway"
---@field speed? number|glim.Changing How fast it moves; below 0 it runs backwards
---@field scale? number|glim.Changing How many swings fit on the board; 0 is all LEDs together
---@field hue? number|glim.Changing The hue in the middle of the swing, in turns: 0 is red
---@field range? number|glim.Changing How far the hue swings to each side, in turns
---@field pendulum? boolean|glim.Changing The pattern rocks to and fro instead of travelling
---@field shape? "linear"|"radial"|"pinwheel"|"spiral"|"chevron"|"diamond"|"flower"|"strip"|glim.Changing What it is laid along
---@field angle? number|glim.Changing Direction: 0 is right, 90 is down
---@field center_x? number|glim.Changing The shape's centre, from the left
---@field center_y? number|glim.Changing The shape's centre, from the top
---@field mirror? boolean|glim.Changing Draws it on the right half, and its reflection on the left

---Stripes of colour that turn about the centre
---@class glim.effect.beacon: glim.Placing
---@field [1] "beacon"
---@field speed? number|glim.Changing How fast it moves; below 0 it runs backwards
---@field scale? number|glim.Changing How many times the palette fits on the board
---@field palette? glim.Palette|glim.Changing The colours of the stripes
---@field mirror? boolean|glim.Changing Two beacons, which turn against each other

---A level meter: a bar, a dial or a disc that fills
---@class glim.effect.meter: glim.Placing
---@field [1] "meter"
---@field level? number|glim.Changing How full it is; give it a live value
---@field palette? glim.Palette|glim.Changing Colours from empty to full
---@field fall? number|glim.Changing Seconds in which the bar sinks from full to empty
---@field hold? number|glim.Changing Seconds for which a mark stays at the peak; 0 for no mark
---@field shape? "linear"|"radial"|"pinwheel"|"spiral"|"chevron"|"diamond"|"flower"|"strip"|glim.Changing What it is laid along
---@field angle? number|glim.Changing Direction: 0 is right, 90 is down
---@field center_x? number|glim.Changing The shape's centre, from the left
---@field center_y? number|glim.Changing The shape's centre, from the top
---@field mirror? boolean|glim.Changing Draws it on the right half, and its reflection on the left

---Soft clouds of colour that drift and change
---@class glim.effect.noise: glim.Placing
---@field [1] "noise"
---@field speed? number|glim.Changing How fast it moves; below 0 it runs backwards
---@field scale? number|glim.Changing How fine the pattern is
---@field palette? glim.Palette|glim.Changing Colours from the troughs to the peaks
---@field contrast? number|glim.Changing How readily it reaches the ends of the palette

---Bands of colour that swirl through each other
---@class glim.effect.plasma: glim.Placing
---@field [1] "plasma"
---@field speed? number|glim.Changing How fast it moves; below 0 it runs backwards
---@field scale? number|glim.Changing How fine the pattern is
---@field palette? glim.Palette|glim.Changing The colours of the bands

---Flames that rise from the bottom edge
---@class glim.effect.fire: glim.Placing
---@field [1] "fire"
---@field speed? number|glim.Changing How fast it moves; below 0 it runs backwards
---@field scale? number|glim.Changing How fine the pattern is
---@field palette? glim.Palette|glim.Changing Colours from the flames' tips to their roots
---@field height? number|glim.Changing How high the flames reach, as a share of the board

---A curtain of northern lights, folding and shimmering
---@class glim.effect.aurora: glim.Placing
---@field [1] "aurora"
---@field speed? number|glim.Changing How fast it moves; below 0 it runs backwards
---@field scale? number|glim.Changing How fine the pattern is
---@field palette? glim.Palette|glim.Changing Colours from a curtain's hem upwards

---Blobs that wander, merge and part, as in a lava lamp
---@class glim.effect.metaballs: glim.Placing
---@field [1] "metaballs"
---@field speed? number|glim.Changing How fast it moves; below 0 it runs backwards
---@field size? number|glim.Changing How large the blobs are
---@field count? number|glim.Changing How many blobs there are
---@field palette? glim.Palette|glim.Changing Colours from a blob's rim to its core

---Ripples from drops that fall here and there
---@class glim.effect.pond: glim.Placing
---@field [1] "pond"
---@field speed? number|glim.Changing How fast it moves; below 0 it runs backwards
---@field size? number|glim.Changing How far the ripples spread
---@field count? number|glim.Changing How many drops show at once
---@field palette? glim.Palette|glim.Changing Colours from faint to strong ripples, in place of color
---@field color? glim.Color|glim.Changing The ripples' colour

---LEDs light up and fade away at random
---@class glim.effect.twinkle: glim.Placing
---@field [1] "twinkle"
---@field speed? number|glim.Changing How fast it moves; below 0 it runs backwards
---@field density? number|glim.Changing The share of LEDs that twinkle at once
---@field palette? glim.Palette|glim.Changing Each twinkle takes one of these colours, in place of color
---@field color? glim.Color|glim.Changing The twinkles' colour
---@field tail? number|glim.Changing The share of a twinkle that is spent fading

---Each LED holds a colour, and takes a new one in its own time
---@class glim.effect.mosaic: glim.Placing
---@field [1] "mosaic"
---@field speed? number|glim.Changing How fast it moves; below 0 it runs backwards
---@field density? number|glim.Changing The share of LEDs that are lit
---@field palette? glim.Palette|glim.Changing The colours to choose from
---@field fade? number|glim.Changing The share of its time that an LED spends changing

---A random pattern of dots that steps sideways
---@class glim.effect.march: glim.Placing
---@field [1] "march"
---@field speed? number|glim.Changing How fast it moves; below 0 it runs backwards
---@field density? number|glim.Changing The share of LEDs that are lit
---@field palette? glim.Palette|glim.Changing Each dot takes one of these colours, in place of color
---@field color? glim.Color|glim.Changing The dots' colour
---@field mirror? boolean|glim.Changing They march from the middle to both sides

---Streaks that run down the columns
---@class glim.effect.rain: glim.Placing
---@field [1] "rain"
---@field speed? number|glim.Changing How fast it moves; below 0 it runs backwards
---@field density? number|glim.Changing How hard it rains
---@field palette? glim.Palette|glim.Changing Colours from a streak's tail to its head, in place of color
---@field color? glim.Color|glim.Changing The streaks' colour
---@field length? number|glim.Changing A streak's length, as a share of the board's height

---Conway's game of life, stirred whenever it settles
---@class glim.effect.life: glim.Placing
---@field [1] "life"
---@field speed? number|glim.Changing How fast it moves
---@field density? number|glim.Changing The share of cells that are alive at the start of a round
---@field palette? glim.Palette|glim.Changing Colours from dying cells, through old ones, to the newborn

---A bright head with a fading tail, which flies, bounces or orbits
---@class glim.effect.comet: glim.Placing
---@field [1] "comet"
---@field speed? number|glim.Changing How fast it moves
---@field color? glim.Color|glim.Changing The tail's colour
---@field palette? glim.Palette|glim.Changing Colours from the tail to the head, in place of color
---@field path? "fly"|"bounce"|"orbit"|glim.Changing Across in a new lane each time, to and fro, or round the edge
---@field count? number|glim.Changing How many fly or orbit; only one bounces
---@field length? number|glim.Changing The tail's length, as a share of the way across or round
---@field width? number|glim.Changing The head's width, as a share of the board
---@field angle? number|glim.Changing Direction: 0 is right, 90 is down

---Flakes, near and far, that sway as they fall
---@class glim.effect.snow: glim.Placing
---@field [1] "snow"
---@field speed? number|glim.Changing How fast it moves; below 0 it runs backwards
---@field density? number|glim.Changing How thickly it snows
---@field palette? glim.Palette|glim.Changing Each flake takes one of these colours, in place of color
---@field color? glim.Color|glim.Changing The flakes' colour
---@field wind? number|glim.Changing How far a flake is blown to the right for each step down

---Stars that rush past from the centre
---@class glim.effect.starfield: glim.Placing
---@field [1] "starfield"
---@field speed? number|glim.Changing How fast it moves; below 0 it runs backwards
---@field density? number|glim.Changing How many stars there are
---@field palette? glim.Palette|glim.Changing Each star takes one of these colours, in place of color
---@field color? glim.Color|glim.Changing The stars' colour
---@field length? number|glim.Changing A star's streak, as a share of its way from the centre

---Rockets that climb, burst and glitter away
---@class glim.effect.fireworks: glim.Placing
---@field [1] "fireworks"
---@field speed? number|glim.Changing How fast it moves; below 0 it runs backwards
---@field count? number|glim.Changing How many rockets are in the air
---@field palette? glim.Palette|glim.Changing Each burst takes one of these colours
---@field size? number|glim.Changing How large the bursts are

---A ring spreads from each key that is pressed
---@class glim.effect.ripple: glim.Placing
---@field [1] "ripple"
---@field speed? number|glim.Changing How fast it moves
---@field color? glim.Color|glim.Changing The rings' colour
---@field palette? glim.Palette|glim.Changing Colours that a ring passes through as it grows, in place of color
---@field radius? number|glim.Changing How far a ring travels, as a share of the board
---@field width? number|glim.Changing A ring's thickness, as a share of the board
---@field count? number|glim.Changing How many presses show at once

---Each key that is pressed lights up, and fades
---@class glim.effect.glow: glim.Placing
---@field [1] "glow"
---@field speed? number|glim.Changing How fast it moves
---@field radius? number|glim.Changing Its reach, as a share of the board; 0 is one key, or 0.6 for lines
---@field palette? glim.Palette|glim.Changing Colours from faint to bright, in place of color
---@field color? glim.Color|glim.Changing The light's colour
---@field shape? "spot"|"cross"|"beams"|glim.Changing A disc, the key's row and column, or sparks along those
---@field count? number|glim.Changing How many presses show at once

---Typing warms the keys, which slowly cool
---@class glim.effect.heatmap: glim.Placing
---@field [1] "heatmap"
---@field speed? number|glim.Changing How fast it cools: at 1, from hottest to dark in ten seconds
---@field radius? number|glim.Changing How far a press warms, as a share of the board; 0 is one key
---@field palette? glim.Palette|glim.Changing Colours from cool to hot
---@field heat? number|glim.Changing How much one press adds

---@alias glim.Effect
---| glim.effect.rainbow
---| glim.effect.gradient
---| glim.effect.wave
---| glim.effect.sway
---| glim.effect.beacon
---| glim.effect.meter
---| glim.effect.noise
---| glim.effect.plasma
---| glim.effect.fire
---| glim.effect.aurora
---| glim.effect.metaballs
---| glim.effect.pond
---| glim.effect.twinkle
---| glim.effect.mosaic
---| glim.effect.march
---| glim.effect.rain
---| glim.effect.life
---| glim.effect.comet
---| glim.effect.snow
---| glim.effect.starfield
---| glim.effect.fireworks
---| glim.effect.ripple
---| glim.effect.glow
---| glim.effect.heatmap

---@class glim.ChipSettings
---@field sw_pull? integer|string
---@field cs_pull? integer|string
---@field pwm_frequency? integer|string
---@field rows? integer
---@field sync? integer|string
---@field high_logic? boolean
---@field dark_shutdown_ms? integer
---@field interrupts? string[]
---@field test_mode_guard? boolean
---@field single_writes? boolean
---@field phase_shift? boolean
---@field spread_percent? integer|string
---@field spread_cycle_us? integer|string
---@field unused_outputs? integer[]
---@field unpumped_outputs? integer[]
---@field pump? integer|string
---@field pump_starts_high? boolean
---@field headroom_mv? integer|string
---@field band? integer
---@field sleep? integer|string
---@field short_phase_delay? boolean

---@class glim.TouchSettings
---@field unused_keys? integer[]
---@field wake_keys? integer[]
---@field quiet_keys? integer[]
---@field gpio_keys? integer[]
---@field gpio_high? integer[]
---@field thresholds? integer|integer[]
---@field slider? integer|string
---@field slider_keys? integer|integer[]
---@field slider_calibration? integer|integer[]
---@field endless_press? boolean
---@field vdd_reference? boolean
---@field high_scan_voltage? boolean
---@field gain? integer
---@field max_keys? integer
---@field max_press_ms? integer
---@field noise_threshold? integer
---@field sleep_after_ms? integer
---@field sleep_divider? integer
---@field wake_threshold? integer
---@field samples? integer
---@field sample_time? integer
---@field cycle_delay_ms? integer
---@field discharge_us? integer
---@field calibration_samples? integer
---@field negative_count? integer
---@field negative_threshold? integer
---@field negative_limit? integer
---@field interrupt_clear_ms? integer
---@field repeat_ms? integer
---@field repeat_after_ms? integer
---@field scan_khz? integer|integer[]
---@field spread_rate? integer
---@field spread_amplitude? integer
