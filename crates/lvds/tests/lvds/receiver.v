// One link's receiver, written from the datasheets' slot table (4.4.1) and Linux's
// lvds-data-mapping.yaml. It sees only the wires: it measures the clock lane to time
// its samples, and takes a word whenever the last seven clock bits read 1100011.
`timescale 1ps / 1ps

module receiver #(
    parameter LINK = 0,
    parameter JEIDA = 0
) (
    input wire clock,
    input wire [3:0] data
);
    real last_rise = 0, period = 0;
    integer rises = 0;
    reg [6:0] c = 0, d0, d1, d2, d3;
    event start;

    always @(posedge clock) begin
        period = $realtime - last_rise;
        last_rise = $realtime;
        rises = rises + 1;
        if (rises > 2) ->start;
    end

    integer slot;
    always @(start)
        for (slot = 0; slot < 7; slot = slot + 1) begin
            #(slot == 0 ? period / 14 : period / 7);
            c = {c[5:0], clock};
            d0 = {d0[5:0], data[0]};
            d1 = {d1[5:0], data[1]};
            d2 = {d2[5:0], data[2]};
            d3 = {d3[5:0], data[3]};
            if (c == 7'b1100011) take_word;
        end

    reg [7:0] r, g, b;
    reg de, vs, hs, spare;
    task take_word;
        begin
            if (JEIDA) begin
                {g[2], r[7:2]} = d0;
                {b[3:2], g[7:3]} = d1;
                {de, vs, hs, b[7:4]} = d2;
                {spare, b[1:0], g[1:0], r[1:0]} = d3;
            end else begin
                {g[0], r[5:0]} = d0;
                {b[1:0], g[5:1]} = d1;
                {de, vs, hs, b[5:2]} = d2;
                {spare, b[7:6], g[7:6], r[7:6]} = d3;
            end
            $display("word %0d %b %h%h%h", LINK, de, r, g, b);
        end
    endtask
endmodule
