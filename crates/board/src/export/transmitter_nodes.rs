//! Each transmitter's nodes. They refer to the labels of the SoC's .dtsi in Linux 6.12.

use super::{ADDRESS_CELLS, BoardOptions, DSI_LANE_COUNT, write_port};
use crate::bridge::compute_burst_hz;
use crate::output::get_channel_format;
use crate::target::Target;
use crate::transmitter::{BITS_PER_CLOCK, ESCAPE_CLOCK_HZ, VIDEO_PLL_ID};
use panelsheet_spec::Panel;
use panelsheet_timing::Mode;

/// For each link, the label of the transmitter's endpoint and that of the panel's.
pub fn list_link_labels(panel: &Panel, target: Target) -> &'static [(&'static str, &'static str)] {
    match (target, panel.lvds.links) {
        (Target::Imx8mpLdb, 1) => &[("ldb_lvds_ch0", "lvds_panel_in")],
        (Target::Imx8mpLdb, _) => &[
            ("ldb_lvds_ch0", "lvds_panel_in_odd"),
            ("ldb_lvds_ch1", "lvds_panel_in_even"),
        ],
        // The i.MX6 sends both links from the one endpoint of channel 0.
        (Target::Imx6Ldb, _) | (_, 1) => &[("lvds_tx_out", "lvds_panel_in")],
        _ => &[
            ("lvds_tx_out_odd", "lvds_panel_in_odd"),
            ("lvds_tx_out_even", "lvds_panel_in_even"),
        ],
    }
}

pub fn write_blocks(panel: &Panel, mode: &Mode, options: BoardOptions) -> String {
    let links = list_link_labels(panel, options.transmitter);
    match options.transmitter {
        Target::Imx6Ldb => write_imx6_ldb(panel, links[0]),
        Target::Imx8mpLdb => write_imx8mp_ldb(
            options
                .pll_mhz
                .unwrap_or(mode.pixel_clock_mhz * BITS_PER_CLOCK),
            links,
        ),
        Target::Sn65dsi84 => write_sn65dsi84(mode, links),
        Target::LvdsEncoder => write_encoder(panel, links[0]),
    }
}

fn write_imx6_ldb(panel: &Panel, link: (&str, &str)) -> String {
    let (mapping, width) = get_channel_format(panel.lvds.mapping.value);
    let dual = if panel.lvds.links == 2 {
        "fsl,dual-channel;\n"
    } else {
        ""
    };
    let port = write_port(4, "", link);
    format!(
        "&clks {{
            // IMX6QDL_CLK_LDB_DI0_SEL and DI1_SEL, from IMX6QDL_CLK_PLL5_VIDEO_DIV.
            // FILL IN: append the board's own assignments, which these replace
            assigned-clocks = <&clks 33>, <&clks 34>;
            assigned-clock-parents = <&clks 195>, <&clks 195>;
        }};

        &ldb {{
            {ADDRESS_CELLS}{dual}status = \"okay\";

            lvds-channel@0 {{
                {ADDRESS_CELLS}reg = <0>;
                fsl,data-mapping = \"{mapping}\";
                fsl,data-width = <{width}>;
                status = \"okay\";
                {port}}};
        }};\n"
    )
}

fn write_imx8mp_ldb(pll_mhz: f64, links: &[(&str, &str)]) -> String {
    let endpoints: String = links
        .iter()
        .map(|(label, remote)| format!("\n&{label} {{\nremote-endpoint = <&{remote}>;\n}};\n"))
        .collect();
    format!(
        "&lcdif2 {{
            status = \"okay\";
        }};

        &lvds_bridge {{
            // IMX8MP_CLK_MEDIA_LDB and IMX8MP_VIDEO_PLL1, from IMX8MP_VIDEO_PLL1_OUT.
            // The PLL must be a multiple of 7 times the pixel clock. It also feeds the DSI display.
            assigned-clocks = <&clk 174>, <&clk {VIDEO_PLL_ID}>;
            assigned-clock-parents = <&clk 40>;
            assigned-clock-rates = <0>, <{:.0}>;
            status = \"okay\";
        }};
        {endpoints}",
        pll_mhz * 1e6
    )
}

fn write_sn65dsi84(mode: &Mode, links: &[(&str, &str)]) -> String {
    let burst_hz = compute_burst_hz(mode.pixel_clock_mhz, DSI_LANE_COUNT);
    let outputs: String = (2..)
        .zip(links)
        .map(|(index, &link)| write_port(index, "", link))
        .collect();
    format!(
        "&{{/}} {{
            lvds_tx_supply: regulator-lvds-bridge {{
                compatible = \"regulator-fixed\";
                regulator-name = \"lvds-bridge\";
                regulator-min-microvolt = <1800000>;
                regulator-max-microvolt = <1800000>;
            }};
        }};

        // FILL IN: the bridge's I2C bus, and its address: 0x2c or 0x2d
        &i2c2 {{
            {ADDRESS_CELLS}status = \"okay\";

            lvds-bridge@2c {{
                compatible = \"ti,sn65dsi84\";
                reg = <0x2c>;
                vcc-supply = <&lvds_tx_supply>;
                // enable-gpios = <&gpio1 2 0>; FILL IN: the EN pin

                ports {{
                    {ADDRESS_CELLS}
                    port@0 {{
                        reg = <0>;

                        lvds_tx_in: endpoint {{
                            data-lanes = <1 2 3 4>;
                            remote-endpoint = <&mipi_dsi_out>;
                        }};
                    }};
                    {outputs}}};
            }};
        }};

        &lcdif {{
            status = \"okay\";
        }};

        &mipi_dsi {{
            samsung,burst-clock-frequency = <{burst_hz}>;
            samsung,esc-clock-frequency = <{ESCAPE_CLOCK_HZ}>;
            status = \"okay\";
        }};

        &mipi_dsi_out {{
            data-lanes = <1 2 3 4>;
            remote-endpoint = <&lvds_tx_in>;
        }};\n"
    )
}

fn write_encoder(panel: &Panel, link: (&str, &str)) -> String {
    let ports = write_port(0, "", ("lvds_tx_in", "lvds_rgb_out")) + &write_port(1, "", link);
    let mapping = panel.lvds.mapping.value.name();
    format!(
        "&{{/}} {{
            // The board's wiring must give {mapping}.
            lvds-encoder-0 {{
                compatible = \"ti,sn75lvds83\", \"lvds-encoder\"; // FILL IN: the chip

                ports {{
                    {ADDRESS_CELLS}{ports}}};
            }};
        }};

        // FILL IN: the controller with the parallel output, and its pinctrl
        &lcdif {{
            status = \"okay\";

            port {{
                lvds_rgb_out: endpoint {{
                    remote-endpoint = <&lvds_tx_in>;
                }};
            }};
        }};\n"
    )
}
