//! A Verilog-2001 timing generator that runs on the link clock.

use super::ExportError;
use super::job::Job;
use super::names::symbol;

pub fn write(job: &Job) -> Result<String, ExportError> {
    let (panel, timing, porches) = (job.panel, &job.timing, &job.porches);
    let links = panel.lvds.links;
    let pixels = if links == 1 {
        "Each clock carries the pixel in column x."
    } else {
        "Each clock carries two pixels: column 2x on the odd link, 2x + 1 on the even."
    };
    let syncs = match panel.lvds.sends_syncs() {
        true => "The panel needs de and both syncs.",
        false => {
            "The syncs are for other parts of your design: the panel is taken to read only de."
        }
    };
    let comment = job.comment(
        "//",
        &[&format!(
            "clk is the link clock. {pixels} A frame starts with its first active pixel. {syncs}"
        )],
    )?;
    let name = symbol(panel);
    let (h_active, v_active) = (panel.timing.h_active, panel.timing.v_active);
    let (h_total, v_total) = (timing.h_total, timing.v_total);
    // A porch that does not divide between the links widens the sync to whole clocks.
    let h_start = h_active + porches.h_front / links;
    let h_end = h_active + (porches.h_front + porches.h_sync).div_ceil(links);
    let v_start = v_active + porches.v_front;
    let v_end = v_start + porches.v_sync;
    let (x_top, y_top) = (h_total.ilog2(), v_total.ilog2());
    let [h_positive, v_positive] = job.are_syncs_positive();
    let pulse = |active: &str, is_positive| {
        if is_positive {
            active.to_owned()
        } else {
            format!("!({active})")
        }
    };
    let h_pulse = pulse("!rst && h >= H_SYNC_START && h < H_SYNC_END", h_positive);
    let v_pulse = pulse("!rst && v >= V_SYNC_START && v < V_SYNC_END", v_positive);
    let is_de_positive = !panel.timing.is_de_active_low();
    let de_pulse = pulse("!rst && h < H_ACTIVE && v < V_ACTIVE", is_de_positive);
    let de_idle = u8::from(!is_de_positive);
    let (h_idle, v_idle) = (u8::from(!h_positive), u8::from(!v_positive));
    Ok(format!(
        "{comment}
module {name}_timing (
    input  wire clk,
    input  wire rst, // synchronous, active high
    output reg  de = 1'b{de_idle},
    output reg  hsync = 1'b{h_idle},
    output reg  vsync = 1'b{v_idle},
    output reg  [{x_top}:0] x = 0, // in step with de
    output reg  [{y_top}:0] y = 0
);
    // In clocks per link.
    localparam H_ACTIVE = {h_active};
    localparam H_SYNC_START = {h_start};
    localparam H_SYNC_END = {h_end};
    localparam H_TOTAL = {h_total};

    // In lines.
    localparam V_ACTIVE = {v_active};
    localparam V_SYNC_START = {v_start};
    localparam V_SYNC_END = {v_end};
    localparam V_TOTAL = {v_total};

    reg [{x_top}:0] h = 0;
    reg [{y_top}:0] v = 0;

    always @(posedge clk) begin
        if (rst) begin
            h <= 0;
            v <= 0;
        end else if (h == H_TOTAL - 1) begin
            h <= 0;
            v <= v == V_TOTAL - 1 ? 0 : v + 1'b1;
        end else begin
            h <= h + 1'b1;
        end

        de <= {de_pulse};
        hsync <= {h_pulse};
        vsync <= {v_pulse};
        x <= h;
        y <= v;
    end
endmodule
"
    ))
}
