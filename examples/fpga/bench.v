// Sends the top lines of picture.ppm through the transmitter, and writes the pins to pins.vcd.
// Define CROSSED to cross two lanes, or LATE_COLOURS to give the colours one register more than DE.
`timescale 1ps / 1ps

module bench;
    localparam LINES = 4, WIDTH = 1920, H_TOTAL = 1100;
    localparam HALF_BIT_PS = 962;  // 74.25 MHz × 7

    // Only the pins are dumped, so that no signal before the cable is taken for them.
    wire O0, O1, O2, O3, OC, E0, E1, E2, E3, EC;
    /* verilator tracing_off */

    reg bit_clock = 0;
    always #HALF_BIT_PS bit_clock = !bit_clock;

    wire [11:0] column, line;
    wire [3:0] odd_data, even_data;

    // The two pixels of each link clock.
    reg [47:0] pixel_pairs [0:LINES * WIDTH / 2 - 1];
    wire [31:0] address = {20'd0, line} * (WIDTH / 2) + {20'd0, column};
`ifdef LATE_COLOURS
    wire [47:0] pixel_pair = column == 0 ? 48'd0 : pixel_pairs[address - 1];
`else
    wire [47:0] pixel_pair = pixel_pairs[address];
`endif

    transmitter dut (
        .bit_clock(bit_clock), .column(column), .line(line),
        .odd_rgb(pixel_pair[47:24]), .even_rgb(pixel_pair[23:0]),
        .odd_data(odd_data), .odd_clock(OC), .even_data(even_data), .even_clock(EC)
    );

`ifdef CROSSED
    assign {O3, O2, O0, O1} = odd_data;
`else
    assign {O3, O2, O1, O0} = odd_data;
`endif
    assign {E3, E2, E1, E0} = even_data;

    integer file, newline_count, byte_count;
    initial begin
        // The header of a binary PPM is three lines. Red, green and blue bytes follow it.
        file = $fopen("picture.ppm", "rb");
        newline_count = 0;
        while (newline_count < 3 && $feof(file) == 0)
            if ($fgetc(file) == 10) newline_count = newline_count + 1;
        byte_count = $fread(pixel_pairs, file);
        $fclose(file);

        $dumpfile("pins.vcd");
        $dumpvars(0, O0, O1, O2, O3, OC, E0, E1, E2, E3, EC);
        #(LINES * H_TOTAL * 14 * HALF_BIT_PS) $finish;
    end
endmodule
