//! The table of LVDS transmitters. Each entry names the driver that it was checked against.

use panelsheet_spec::Mapping;

/// How the driver decides the link count.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LinkRule {
    One,
    /// The chip's firmware or pins decide.
    Unknown,
    /// `fsl,dual-channel` gives two links from channel 0.
    DualChannelFlag,
    /// Two links if ports 1 and 2 are wired. They must meet the odd and the even mark, in that order.
    BothPortsOddFirst,
    /// Two links if port 1 and port 1 of `renesas,companion` meet both marks.
    MarkedCompanion,
    /// Two links if ports 2 and 3 meet both marks.
    MarkedPorts,
    /// `rockchip,output` is "lvds" or "duallvds".
    RockchipOutput,
}

/// How the driver decides the data mapping.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MappingRule {
    /// The bus format that the panel's driver reports.
    Panel,
    /// Like `Panel`, and `data-mirror` is applied.
    PanelWithMirror,
    /// The channel's `fsl,data-mapping` and `fsl,data-width`, or else like `Panel`.
    Channel,
    /// The panel node's `data-mapping`, never the table of panel-simple.
    PanelProperty,
    /// The panel's colour depth. 24 bits are always VESA.
    DepthOnly,
    Fixed(Mapping),
    /// The board's wiring or the chip's firmware decides.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ClockRule {
    Unknown,
    MaxLinkMhz(f64),
    /// At most [`FSL_LDB_MAX_LINK_MHZ`], from the i.MX8MP's video PLL.
    VideoPll,
    /// The driver clamps the pixel clock to this range, in MHz.
    Clamp(f64, f64),
    Sn65dsi8x,
}

/// What the driver needs besides its endpoints.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Requirement {
    /// Every child node has a `reg` of 0 or 1.
    ChannelNumbers,
    /// `reg` is one of these.
    I2cAddress([u32; 2]),
    /// A property and its only valid string.
    Text(&'static str, &'static str),
    /// `edid-emulation` selects the EDID that gives the mode.
    EdidIndex,
}

pub const IMX_LDB_MAX_LINK_MHZ: f64 = 85.0;
pub const FSL_LDB_MAX_LINK_MHZ: f64 = 80.0;
/// `IMX8MP_VIDEO_PLL1` in dt-bindings/clock/imx8mp-clock.h.
pub const VIDEO_PLL_ID: u32 = 20;
/// The fastest escape clock that MIPI D-PHY allows.
pub const ESCAPE_CLOCK_HZ: u32 = 20_000_000;
/// A data lane carries this many bits in one link clock.
pub const BITS_PER_CLOCK: f64 = 7.0;

#[derive(Debug)]
pub struct Transmitter {
    /// `*` matches any text.
    compatibles: &'static [&'static str],
    pub name: &'static str,
    pub links: LinkRule,
    pub mapping: MappingRule,
    pub clock: ClockRule,
    /// The ports on which the driver looks for its panel. Empty if any port serves.
    pub output_ports: &'static [u32],
    pub kind: Kind,
    pub requirement: Option<Requirement>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// It sends only LVDS.
    Dedicated,
    /// Like `Dedicated`, and it cannot work without an endpoint on port 0.
    GraphBridge,
    /// A controller whose other ports are parallel outputs.
    ControllerByPort,
    /// A controller that sends LVDS only to a node that is compatible with "panel-lvds".
    ControllerByCompatible,
}

const DEFAULTS: Transmitter = Transmitter {
    compatibles: &[],
    name: "",
    links: LinkRule::One,
    mapping: MappingRule::Panel,
    clock: ClockRule::Unknown,
    output_ports: &[],
    kind: Kind::Dedicated,
    requirement: None,
};

/// Also stands for an `lvds-channel` node whose parent is outside the input.
pub const IMX_LDB: Transmitter = Transmitter {
    name: "i.MX LDB",
    links: LinkRule::DualChannelFlag,
    mapping: MappingRule::Channel,
    clock: ClockRule::MaxLinkMhz(IMX_LDB_MAX_LINK_MHZ),
    requirement: Some(Requirement::ChannelNumbers),
    ..DEFAULTS
};

const FSL_LDB: Transmitter = Transmitter {
    compatibles: &["fsl,imx6sx-ldb", "fsl,imx93-ldb"],
    name: "i.MX LDB",
    links: LinkRule::BothPortsOddFirst,
    clock: ClockRule::MaxLinkMhz(FSL_LDB_MAX_LINK_MHZ),
    output_ports: &[1, 2],
    kind: Kind::GraphBridge,
    ..DEFAULTS
};

const RCAR: Transmitter = Transmitter {
    compatibles: &["renesas,r8a77*-lvds"],
    name: "R-Car LVDS",
    links: LinkRule::MarkedCompanion,
    mapping: MappingRule::PanelWithMirror,
    clock: ClockRule::Clamp(31.0, 148.5),
    output_ports: &[1],
    kind: Kind::GraphBridge,
    ..DEFAULTS
};

const SN65DSI83: Transmitter = Transmitter {
    compatibles: &["ti,sn65dsi83"],
    name: "SN65DSI83",
    clock: ClockRule::Sn65dsi8x,
    output_ports: &[2],
    kind: Kind::GraphBridge,
    requirement: Some(Requirement::I2cAddress([0x2c, 0x2d])),
    ..DEFAULTS
};

/// The first match wins.
const TRANSMITTERS: &[Transmitter] = &[
    // imx-ldb.c
    Transmitter {
        compatibles: &["fsl,imx6q-ldb"],
        name: "i.MX6 LDB",
        output_ports: &[4],
        ..IMX_LDB
    },
    Transmitter {
        compatibles: &["fsl,imx53-ldb"],
        name: "i.MX53 LDB",
        output_ports: &[2],
        ..IMX_LDB
    },
    // fsl-ldb.c
    Transmitter {
        compatibles: &["fsl,imx8mp-ldb"],
        name: "i.MX8MP LDB",
        clock: ClockRule::VideoPll,
        ..FSL_LDB
    },
    FSL_LDB,
    // rcar_lvds.c
    Transmitter {
        compatibles: &[
            "renesas,r8a77990-lvds",
            "renesas,r8a77995-lvds",
            "renesas,r8a774c0-lvds",
        ],
        clock: ClockRule::Clamp(5.0, 148.5),
        ..RCAR
    },
    RCAR,
    // ti-sn65dsi83.c
    SN65DSI83,
    Transmitter {
        compatibles: &["ti,sn65dsi84"],
        name: "SN65DSI84",
        links: LinkRule::MarkedPorts,
        ..SN65DSI83
    },
    // lvds-codec.c
    Transmitter {
        compatibles: &["lvds-encoder", "thine,thc63lvdm83d"],
        name: "LVDS encoder",
        mapping: MappingRule::Unknown,
        output_ports: &[1],
        kind: Kind::GraphBridge,
        ..DEFAULTS
    },
    // rockchip_lvds.c
    Transmitter {
        compatibles: &["rockchip,px30-lvds"],
        name: "PX30 LVDS",
        requirement: Some(Requirement::Text("rockchip,output", "lvds")),
        mapping: MappingRule::PanelProperty,
        output_ports: &[1],
        ..DEFAULTS
    },
    Transmitter {
        compatibles: &["rockchip,rk3288-lvds"],
        name: "RK3288 LVDS",
        links: LinkRule::RockchipOutput,
        mapping: MappingRule::PanelProperty,
        output_ports: &[1],
        ..DEFAULTS
    },
    // sun4i_tcon.c
    Transmitter {
        compatibles: &["allwinner,*-tcon*"],
        name: "Allwinner TCON",
        mapping: MappingRule::DepthOnly,
        kind: Kind::ControllerByCompatible,
        ..DEFAULTS
    },
    // tidss_dispc.c
    Transmitter {
        compatibles: &["ti,am65x-dss"],
        name: "AM65 DSS",
        output_ports: &[0],
        kind: Kind::ControllerByPort,
        ..DEFAULTS
    },
    // tc358764.c
    Transmitter {
        compatibles: &["toshiba,tc358764"],
        name: "TC358764",
        mapping: MappingRule::Fixed(Mapping::Vesa24),
        ..DEFAULTS
    },
    // nxp-ptn3460.c
    Transmitter {
        compatibles: &["nxp,ptn3460"],
        name: "PTN3460",
        links: LinkRule::Unknown,
        mapping: MappingRule::Unknown,
        output_ports: &[0],
        requirement: Some(Requirement::EdidIndex),
        ..DEFAULTS
    },
    // parade-ps8622.c always selects one link of 18 bits, also on the PS8625.
    Transmitter {
        compatibles: &["parade,ps8622", "parade,ps8625"],
        name: "PS8622/PS8625",
        mapping: MappingRule::Fixed(Mapping::Jeida18),
        output_ports: &[0],
        ..DEFAULTS
    },
];

/// Controllers with a parallel output. An LVDS panel on one has a transmitter that the tree omits.
const PARALLEL_OUTPUTS: &[&str] = &[
    "allwinner,*-tcon*",
    "atmel,hlcdc-display-controller",
    "fsl,*-dcu",
    "fsl,*-lcdif",
    "fsl,imx-parallel-display",
    "nvidia,*-dc",
    "renesas,du-*",
    "samsung,*-fimd",
    "st,stm32-ltdc",
    "ti,*-dss",
    "ti,*-tilcdc",
];

fn matches_pattern(pattern: &str, text: &str) -> bool {
    let Some((prefix, rest)) = pattern.split_once('*') else {
        return pattern == text;
    };
    text.strip_prefix(prefix).is_some_and(|tail| {
        let mut suffixes = (0..=tail.len()).filter_map(|offset| tail.get(offset..));
        suffixes.any(|suffix| matches_pattern(rest, suffix))
    })
}

fn matches_any(patterns: &[&str], compatibles: &[String]) -> bool {
    /// Bounds the backtracking in `matches_pattern`.
    const MAX_COMPATIBLE_BYTES: usize = 128;
    let mut names = compatibles
        .iter()
        .filter(|name| name.len() <= MAX_COMPATIBLE_BYTES);
    names.any(|name| {
        patterns
            .iter()
            .any(|pattern| matches_pattern(pattern, name))
    })
}

pub fn find_transmitter(compatibles: &[String]) -> Option<&'static Transmitter> {
    TRANSMITTERS
        .iter()
        .find(|entry| matches_any(entry.compatibles, compatibles))
}

pub fn is_parallel_output(compatibles: &[String]) -> bool {
    matches_any(PARALLEL_OUTPUTS, compatibles)
}
