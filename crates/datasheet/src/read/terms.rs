//! The makers' wording. A term matches anywhere in a [`Phrase`]; a space at either end marks a word boundary.

pub type Terms = &'static [&'static str];

/// Lower-case words, separated and enclosed by single spaces.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Phrase(String);

impl Phrase {
    pub fn new(text: &str) -> Self {
        let mut phrase = String::from(" ");
        for word in text
            .split(|c: char| !c.is_ascii_alphanumeric())
            .filter(|word| !word.is_empty())
        {
            phrase.extend(word.chars().map(|c| c.to_ascii_lowercase()).chain([' ']));
        }
        Self(phrase)
    }

    pub fn has(&self, terms: &[&str]) -> bool {
        terms.iter().any(|term| self.0.contains(term))
    }

    pub fn ends_with(&self, terms: &[&str]) -> bool {
        terms.iter().any(|term| self.0.ends_with(term))
    }

    pub fn count(&self, terms: &[&str]) -> usize {
        terms.iter().map(|term| self.0.matches(term).count()).sum()
    }

    pub fn has_word(&self, word: &str) -> bool {
        self.words().any(|own| own.eq_ignore_ascii_case(word))
    }

    pub fn words(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.0.split_ascii_whitespace()
    }
}

// The kind of document
/// Properties of the glass. Controller boards and chips also name brightness, contrast and a backlight.
pub const PANEL_TOPICS: [Terms; 7] = [
    &[" cd m", " nit ", " nits ", "transmittance"],
    &["contrast ratio"],
    &["viewing angle", "viewing direction", "view angle"],
    &["active area", "display area"],
    &["pixel pitch", "dot pitch"],
    &["polarizer", "polariser", "surface treatment"],
    &["chromaticity", "normally black", "normally white"],
];
pub const LVDS: Terms = &["lvds", "openldi", "fpd link"];
pub const OTHER_INTERFACES: [(&str, Terms); 3] = [
    ("eDP", &[" edp ", "displayport", "display port", " aux "]),
    ("MIPI DSI", &[" mipi ", " dsi "]),
    ("V-by-One", &["v by one", "vbyone", " vx1 ", " htpdn "]),
];
pub const POWER_SEQUENCE: Terms = &[
    "power sequence",
    "power on off",
    "on off sequence",
    "power on sequence",
    "turn on condition",
    "power up sequence",
    "supply sequence",
    "voltage sequence",
    "on off condition",
    "power on timing",
];
pub const MAPPING_TOPICS: Terms = &[
    "mapping",
    "data format",
    "input format",
    "bit lvds",
    "jeida",
    "lvds format",
    "lvds interface",
    "lvds input signal",
    "data input timing",
    "data map",
];

// Model and maker
pub const MODEL: Terms = &[
    " model ",
    " module no ",
    " module name ",
    " module number ",
    " product name ",
    " product no ",
    " part no ",
    " part number ",
    " type no ",
    " p n ",
    " part name ",
    " item no ",
    " product type ",
    " module type ",
    " modelno ",
    " moduleno ",
];
pub const DOCUMENT_NUMBER: Terms = &[
    " spec no ",
    " spec number ",
    " doc no ",
    " document no ",
    " drawing no ",
];
pub const MODEL_SUFFIX: Terms = &[" suffix "];
pub const MODEL_WITHOUT_SUFFIX: Terms = &["without suffix"];
pub const OTHER_PRODUCTS: Terms = &[
    "connector",
    "housing",
    "mating",
    "manufactured by",
    "equivalent",
    "transmitter",
    "customer model",
    "customer p",
    "receiver",
];
/// The name, its spellings, and the prefixes of its models.
#[rustfmt::skip]
pub const MAKERS: [(&str, Terms, Terms); 23] = [
    ("Ampire", &["ampire"], &["AM"]),
    ("AUO", &["au optronics", " auo "], &["B", "G", "M", "T", "P", "C", "A"]),
    ("BOE", &[" boe "], &["DV", "EV", "GV", "HV", "MV", "NV", "TV", "NT", "HT", "HB", "HM", "HR", "BA", "BP"]),
    ("CPT", &["chunghwa", " cpt "], &["CLA"]),
    ("Chefree", &["chefree"], &["CH"]),
    ("HannStar", &["hannstar"], &["HSD"]),
    ("Hydis", &["hydis"], &["HV", "HX", "HT"]),
    ("IVO", &["infovision", " ivo "], &["M"]),
    ("Innolux", &["innolux", "chimei", "chi mei", " inx "], &["G", "M", "N", "V", "S", "R", "AT", "EJ", "HJ", "ZJ", "DJ", "NJ"]),
    ("JDI", &["japan display", " koe ", "kaohsiung opto", "hitachi"], &["TX", "LPM"]),
    ("Kyocera", &["kyocera"], &["TCG"]),
    ("LG Display", &["lg display", "lg philips"], &["LP", "LM", "LB", "LC", "LD", "LA"]),
    ("Mitsubishi", &["mitsubishi"], &["AA", "AC"]),
    ("NLT", &[" nlt ", " nec "], &["NL"]),
    ("Newhaven", &["newhaven"], &["NHD"]),
    ("Ortus", &["ortus"], &["COM"]),
    ("Panasonic", &["panasonic"], &["VVX"]),
    ("Riverdi", &["riverdi"], &["RVT"]),
    ("Samsung", &["samsung"], &["LT", "LM", "LS"]),
    ("Sharp", &[" sharp "], &["LQ", "LK", "LS"]),
    ("Tianma", &["tianma"], &["TM", "NL", "P"]),
    ("Toshiba", &["toshiba"], &["LT"]),
    ("Winstar", &["winstar"], &["WF"]),
];

// Geometry
pub const RESOLUTION: Terms = &[
    "resolution",
    "pixel format",
    "pixel number",
    "number of pixel",
    "number of dot",
    "pixels h",
    "dot format",
    "display format",
    "dot matrix",
    "pixel matrix",
    "dot number",
    "pixel count",
    "active pixel",
    "graphic format",
    "screen format",
];
pub const PIXELS: Terms = &["pixel", " dot"];
pub const ACTIVE_AREA: Terms = &[
    "active area",
    "display area",
    "active size",
    "effective area",
    "active screen area",
];
pub const OUTLINE: Terms = &[
    "outline",
    "module size",
    "module dimension",
    "physical size",
    "overall dimension",
    "outside dimension",
    "external dimension",
    "lcm size",
    "overall size",
    "outside size",
    "modulesize",
    " lcm w ",
];
pub const NOT_MODULE_SIZE: Terms = &[
    "carton",
    " box ",
    "packing",
    "pallet",
    "bezel",
    "polarizer",
    "viewing",
    "touch",
    "sensor",
    "label",
];
pub const PITCH: Terms = &["pixel pitch", "dot pitch", "pixel size", "dot size"];
pub const WIDTH: Terms = &["horizontal", " width ", " length "];
pub const HEIGHT: Terms = &["vertical", " height "];
/// Words that may stand between the two numbers of a size.
pub const SIZE_FILLERS: Terms = &[
    "x",
    "by",
    "h",
    "v",
    "w",
    "l",
    "r",
    "g",
    "b",
    "rgb",
    "bgr",
    "xbgrx",
    "xrgb",
    "rgbx",
    "xrgbx",
    "xr",
    "bx",
    "mm",
    "mmx",
    "um",
    "typ",
    "max",
    "horizontal",
    "horiz",
    "hor",
    "width",
    "pixel",
    "pixels",
    "dot",
    "dots",
    "column",
    "columns",
    "stripe",
];

// Timing
pub const HORIZONTAL: Terms = &[
    "horizontal",
    "hsync",
    " hs ",
    " h ",
    " hsd ",
    "line scanning",
    "one line",
    " th ",
    " thp ",
    " ht ",
    " htotal ",
];
pub const VERTICAL: Terms = &[
    "vertical", "vsync", " vs ", " v ", " vsd ", " frame ", " tv ", " tvp ", " vt ", " vtotal ",
];
pub const BLANKING: Terms = &["blank"];
pub const FRONT_PORCH: Terms = &["front porch", "frontporch"];
pub const BACK_PORCH: Terms = &["back porch", "backporch"];
pub const SYNC_WIDTH: Terms = &["pulse width", "sync width", "width active", " width "];
pub const ACTIVE_PERIOD: Terms = &[
    "active",
    "valid",
    "display area",
    "display period",
    "display time",
    " high ",
    " thd ",
    " tvd ",
    "effective",
    "addressable",
    "resolution",
];
pub const TOTAL_PERIOD: Terms = &[
    "total",
    "period",
    "cycle",
    "line scanning",
    "horizontal line",
    " th ",
    " tv ",
];
pub const CLOCK: Terms = &["clock", "clk", "main frequency", " 1 tc ", " fc "];
pub const NOT_CLOCK: Terms = &[
    "spread",
    "modulat",
    " ssc",
    "deviation",
    "pwm",
    "i2c",
    " scl",
    " spi ",
    "touch",
    " led ",
    "skew",
    "jitter",
    "serial",
    "oscillat",
];
pub const NOT_FRAME_RATE: Terms = &["vibration", "sweep", "random", "pwm", "low refresh"];
pub const FRAME_RATE: Terms = &[
    " frame ", "vsync", "vertical", "refresh", " fv ", " fr ", " tv ", " v sync ", " vs ",
];

// Electrical
pub const ABSOLUTE: Terms = &["absolute", "maximum rating"];
pub const SUPPLY: Terms = &[
    "supply",
    "power",
    "drive voltage",
    "input voltage",
    "operating voltage",
    "digital voltage",
    "logic voltage",
    " vdd ",
    " vcc ",
    " vccs ",
    " dvdd ",
    " vlcd ",
    " vled ",
    " vbl ",
    "lcd voltage",
    "driving voltage",
    " vddin ",
];
pub const NOT_SUPPLY: Terms = &[
    "ripple",
    " high ",
    " low ",
    "threshold",
    "differential",
    "common",
    "signal",
    "logic input",
    " gate ",
    "analog",
    "edid",
    " ddc ",
    "touch",
    " tp ",
    " usb ",
    " dip ",
    "pwm",
    "enable",
    " dim",
    " vih ",
    " vil ",
    "lvds",
    "noise",
    "rush",
    "control",
    " on off ",
    " vgh ",
    " vgl ",
    " vcom ",
    "reverse",
];
pub const BACKLIGHT: Terms = &[
    " led",
    " iled ",
    "vled",
    "backlight",
    "back light",
    " bl ",
    " blu ",
    " vbl",
    " b l ",
    "converter",
    "inverter",
    " lamp ",
    "light bar",
    "lightbar",
    " blen ",
    " blon ",
];
pub const LOGIC: Terms = &["logic", "digital", " lcd ", " panel "];
pub const LED_STRING: Terms = &[
    "forward",
    "light bar",
    "lightbar",
    "string",
    " per ",
    " vf ",
    " lamp ",
    "output",
];
pub const SUPPLY_CURRENT: Terms = &["current", " idd ", " icc ", " ilcd ", " ivdd ", " idvdd "];
pub const NOT_SUPPLY_CURRENT: Terms = &[
    "rush",
    "leak",
    "standby",
    "sleep",
    " high ",
    " low ",
    " peak ",
    "analog",
    " gate ",
    "fuse",
    "differential",
    " igh ",
    " igl ",
    " iavdd ",
];
pub const PWM: Terms = &["pwm", "dimming", " dim "];

// Optics
pub const LUMINANCE: Terms = &["luminance", "brightness"];
pub const NOT_LUMINANCE: Terms = &["uniform", "variation", "black", " dark ", "contrast"];
pub const CONTRAST: Terms = &["contrast"];
pub const NOT_CONTRAST: Terms = &["dynamic", " dcr "];

// Pins
pub const NOT_CONNECTED: Terms = &[
    "no connect",
    "not connect",
    "non connect",
    "no use",
    "not use",
];
pub const NOT_CONNECTED_NAMES: Terms = &[" nc ", " n c ", " reserve", " open "];
pub const GROUND: Terms = &["gnd", "vss", " ground "];
pub const SENSORS: Terms = &[" ntc", "thermistor", "temperature"];
pub const ANODE: Terms = &["anode", " leda "];
pub const CATHODE: Terms = &["cathode", " ledk", "feedback"];
pub const ENABLE: Terms = &["enable", " en ", "leden", "blen", "blon", " on "];
pub const MAPPING_SELECT: Terms = &[
    "sellvds",
    "lvds sel",
    "lvdssel",
    "sel lvds",
    " selb ",
    " sel68 ",
    " sel6 8 ",
    "jeida",
    " vesa ",
    "6bit 8bit",
    "6 8 bit",
    "6 8bit",
    "8 6 bit",
    "6 bit 8 bit",
    "lvds format",
    "data mapping",
    "lvds map",
    " msl ",
    " amode ",
    " lvfmt ",
    " bitsel ",
    "bit select",
    "bits select",
    "lvds select",
    "format select",
    "input map",
    "8bit 6bit",
    "8 bit 6 bit",
];
pub const SUPPLY_NAMES: Terms = &["vdd", "vcc", " vin ", " vlcd ", "vled", " vbl", " power "];
pub const SUPPLY_DESCRIPTIONS: Terms = &["power", "supply"];
pub const AUXILIARY_RAILS: Terms = &[
    "edid", " ddc ", "touch", " tp ", " usb ", "eeprom", " otp ", " mtp ",
];
/// A panel file knows these names as further rails.
pub const BIAS_RAILS: Terms = &[
    " avdd ", " avee ", " vgh ", " vgl ", " vcom ", " von ", " voff ", " vsp ", " vsn ",
];
pub const FIRST_LINK: Terms = &[" odd ", " first ", " 1st pixel "];
pub const SECOND_LINK: Terms = &[" even ", " second ", " 2nd pixel "];
/// Prefixes of pin names that have a polarity, but are no LVDS wires.
pub const NOT_LANE_PREFIXES: Terms = &["VS", "VD", "VC", "VB", "VL", "AV", "TP", "NTC"];
pub const NOT_LANE_PARTS: Terms = &["LED", "USB", "AUX"];
pub const TRANSMITTER_INPUTS: Terms = &[" txin"];
pub const TRANSMITTER_OUTPUTS: Terms = &["lvds", " txout"];
pub const CONNECTOR: Terms = &["connector"];
pub const OTHER_CONNECTORS: Terms = &[
    "mating",
    "user s",
    "corresponding",
    "housing",
    " plug ",
    "matching",
    "applicable",
    "adaptable",
];
pub const DUAL_LINK: Terms = &[
    "2ch lvds",
    "2 ch lvds",
    "2 channel lvds",
    "dual lvds",
    "dual channel",
    "dual link",
    "2 port lvds",
    "2 pixel clock",
    "2 pixels clock",
    "2pixel clock",
    "2port lvds",
    "dual port lvds",
    "two channel lvds",
    "lvds 2 channel",
    "lvds 2ch ",
    "lvds 2 port",
    "lvds 2port",
    " rxe0",
    " rxein0",
];
pub const SIX_BIT_COLOURS: Terms = &[" 262 144 ", " 262144 ", " 262k ", " 262 k "];
pub const EIGHT_BIT_COLOURS: Terms = &[
    " 16 7m",
    " 16 2m",
    " 16 7 m",
    " 16 2 m",
    " 16 777 216 ",
    " 16 million",
    " 16m ",
    " 16 194 277 ",
    " 16777216 ",
];

// Mapping
pub const JEIDA: Terms = &["jeida"];
pub const VESA: Terms = &[" vesa ", " ns ", " spwg "];
pub const MAPPING_NAME_CONTEXT: Terms = &["format", "mapping", "maping", "lvds"];
pub const NOT_MAPPING: Terms = &["edid", "mount", " ddc ", "timing", "hole"];
pub const LEVEL_HIGH: Terms = &["h", "high"];
pub const LEVEL_LOW: Terms = &["l", "low", "gnd"];
/// The transmitter inputs of the first slot of lane 0.
pub const FIRST_SLOT: Terms = &[" ta0 ", " ra0 ", " txin0 ", " rxout0 ", " tx0 "];
/// The transmitter inputs of the first slot of lane 3, which holds R6 for VESA and R0 for JEIDA.
pub const FOURTH_LANE_SLOT: Terms = &["td0", "rd0", "txin27", "rxout27", "tx27", "d27"];
/// The pin numbers of the first slots of lanes 0 and 3 on the usual 56-pin transmitters.
pub const TRANSMITTER_SLOT_PINS: [&str; 2] = ["51", "50"];
/// Bit numbers that run against the usual significance.
pub const REVERSED_BITS: Terms = &[" r0 msb ", " r6 lsb ", " r7 lsb "];
