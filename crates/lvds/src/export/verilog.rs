//! A Verilog-2001 module that plays the `$readmemh` words, and a bench that runs it.

use super::{Export, RUN_COMMAND, WORDS_FILE};
use crate::mapping::CLOCK_WORD;

impl Export<'_> {
    pub fn player(&self) -> String {
        let summary = self.summary();
        let words = self.format.words();
        let top = self.data_lanes().len() * 7 - 1;
        // Verilator wants an index of exactly the width that the memory needs.
        let index_bits = words.next_power_of_two().ilog2().max(1);
        let (index_top, last) = (index_bits - 1, words - 1);
        let [mut ports, mut lane_words, mut assignments] = [const { String::new() }; 3];
        let mut low = 0;
        for (lane, _) in &self.lanes {
            ports += &format!(",\n    output reg  {lane} = 1'b0");
            let word = if lane.data_index().is_some() {
                lane_words += &format!("    wire [6:0] word_{lane} = word[{}:{low}];\n", low + 6);
                low += 7;
                format!("word_{lane}")
            } else {
                "CLOCK_WORD".to_owned()
            };
            assignments += &format!("        {lane} <= !reset && {word}[3'd6 - slot];\n");
        }
        format!(
            r#"// {summary}
// Plays the frame in FILE over and over, one bit on each rising edge of bit_clock,
// which runs at seven times the link's clock. The first edge after reset sends
// slot 0 of the first pixel. During reset every lane is low.
`timescale 1ps / 1ps

module lvds_player #(
    parameter FILE = "{WORDS_FILE}"
) (
    input  wire bit_clock,
    input  wire reset{ports}
);
    localparam WORDS = {words};
    localparam [6:0] CLOCK_WORD = 7'b{CLOCK_WORD:07b};

    reg [{top}:0] frame [0:WORDS - 1];
    initial $readmemh(FILE, frame);

    reg [{index_top}:0] index = 0;
    reg [2:0] slot = 0;
    wire [{top}:0] word = frame[index];
{lane_words}
    always @(posedge bit_clock) begin
{assignments}
        slot <= reset || slot == 6 ? 3'd0 : slot + 3'd1;
        if (reset) index <= 0;
        else if (slot == 6) index <= index == {index_bits}'d{last} ? {index_bits}'d0 : index + {index_bits}'d1;
    end
endmodule
"#
        )
    }

    pub fn bench(&self) -> String {
        let summary = self.summary();
        let (h_total, v_total) = (self.format.h_total, self.format.v_total);
        let half_bit_ps = self.bit_ps() / 2.0;
        let names: Vec<_> = self.lanes.iter().map(|(lane, _)| lane.name()).collect();
        let connections: Vec<_> = names
            .iter()
            .map(|name| format!(".{name}({name})"))
            .collect();
        let (names, connections) = (names.join(", "), connections.join(", "));
        format!(
            r#"// {summary}
// Runs lvds_player at its true bit time and records the lanes in lvds.vcd:
//
//     {RUN_COMMAND}
//
// For the whole frame, add -Plvds_bench.LINES={v_total} to iverilog.
`timescale 1ps / 1ps

module lvds_bench;
    parameter LINES = 8;
    localparam real HALF_BIT_PS = {half_bit_ps:.9};

    reg bit_clock = 1'b0;
    wire {names};

    lvds_player player (
        .bit_clock(bit_clock), .reset(1'b0),
        {connections}
    );

    // Connect your receiver here.

    integer half;
    initial begin
        $dumpfile("lvds.vcd");
        $dumpvars(0, {names});
        // Each edge is timed from the start, so that rounding does not build up.
        for (half = 1; half <= LINES * {h_total} * 14; half = half + 1)
            #(half * HALF_BIT_PS - $realtime) bit_clock = !bit_clock;
        #(HALF_BIT_PS) $finish;
    end
endmodule
"#
        )
    }
}
