use crate::support::*;
use panelsheet_spec::Panel;
use panelsheet_timing::LinkTiming;
use panelsheet_timing::export::Format;

/// Watches only the outputs, from the first rise of DE to the first rise after a vertical sync.
const BENCH: &str = r#"
module bench;
    reg clk = 0, rst = 1, was_de = 0, started = 0, synced = 0;
    wire de, hsync, vsync;
    integer clocks = 0, high = 0, lines = 0, second_line = 0, hsyncs = 0, vsyncs = 0;
    `DUT dut (.clk(clk), .rst(rst), .de(de), .hsync(hsync), .vsync(vsync), .x(), .y());
    always #1 clk = !clk;
    initial #5 rst <= 0;
    initial #4000000 $finish;
    always @(negedge clk) if (started || de) begin
        started = 1;
        if (de && !was_de) begin
            if (synced) begin
                $display("%0d %0d %0d %0d %0d %0d", clocks, high, lines, second_line, hsyncs, vsyncs);
                $finish;
            end
            lines = lines + 1;
            if (lines == 2) second_line = clocks;
        end
        clocks = clocks + 1;
        high = high + de;
        hsyncs = hsyncs + hsync;
        vsyncs = vsyncs + vsync;
        synced = synced || vsync;
        was_de = de;
    end
endmodule
"#;

/// Clocks in a frame; those with DE; DE pulses; clocks in a line; clocks with hsync; with vsync.
fn simulate(panel: &Panel, timing: &LinkTiming) -> Vec<u32> {
    let module = format!(
        "innolux_{}_timing",
        panel.model.to_lowercase().replace('-', "_")
    );
    let script =
        format!("iverilog -g2001 -Wall -DDUT={module} -o bench bench.v generator.v; vvp -n bench");
    let generator = exported(panel, timing, Format::Verilog);
    let printed = run(
        &script,
        &[("bench.v", BENCH.as_bytes()), ("generator.v", &generator)],
    );
    printed
        .split_whitespace()
        .map_while(|word| word.parse().ok())
        .collect()
}

#[test]
fn a_frame_of_1080p60_has_the_right_counts() {
    if !has_tools(&["iverilog"]) {
        return;
    }
    let counts = simulate(m215(), &timing(74.25, 1100, 1125));
    assert_eq!(
        counts,
        [1100 * 1125, 960 * 1080, 1080, 1100, 22 * 1125, 5 * 1100]
    );
}

#[test]
fn totals_that_are_powers_of_two_do_not_wrap_early() {
    if !has_tools(&["iverilog"]) {
        return;
    }
    let counts = simulate(panel("M200FGE-L23"), &timing(60.0, 1024, 1024));
    assert_eq!(counts[..4], [1024 * 1024, 800 * 900, 900, 1024]);
}
