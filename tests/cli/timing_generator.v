// A CXD2492R in draft mode (NTSC), as far as its sync, transfer and readout pulses go, with the
// names and polarities that a vertical driver's inputs have. The line, the field and HD are the
// datasheet's; the other positions are those that the part's description assumes.
//
// It starts near the end of a field, to be quick.
// With +line=L, the fall of V2's second pulse in that line of the second field is 2 clocks late.
`timescale 1ps / 1ps

module timing_generator (clk, late_line, vd_n, hd_n, xv1, xv2, xv3, xv4, xsg1a, xsg3a);
    input clk;
    input [8:0] late_line;
    output vd_n, hd_n, xv1, xv2, xv3, xv4, xsg1a, xsg3a;

    reg vd_n = 1, hd_n = 1, xv1 = 0, xv2 = 0, xv3 = 1, xv4 = 1, xsg1a = 1, xsg3a = 1;

    localparam LINE_CLOCKS = 2288, FULL_LINES = 262, LAST_LINE_CLOCKS = 1144, PITCH = 38;

    integer clock = 0, line = 256, field = 0, step = 0, late = 0;

    always @(posedge clk) begin
        if (clock <= 1060) begin
            step = clock >= 52 && clock < 52 + 3 * PITCH ? 52 + (clock - 52) % PITCH : 0;
            late = field == 1 && line == late_line && clock / PITCH == 2 ? 2 : 0;
            vd_n <= line >= 3;
            hd_n <= clock >= 115;
            xv1 <= step >= 57 && step < 71;
            xv2 <= step >= 66 + late && step < 80;
            xv3 <= !(step >= 52 && step < 76 || line == 1 && clock >= 880 && clock < 1060);
            xv4 <= !(step >= 61 && step < 85);
            xsg1a <= !(line == 1 && clock >= 900 && clock < 960);
            xsg3a <= !(line == 1 && clock >= 980 && clock < 1040);
        end

        clock = clock + 1;
        if (clock == (line == FULL_LINES ? LAST_LINE_CLOCKS : LINE_CLOCKS)) begin
            clock = 0;
            field = field + (line == FULL_LINES);
            line = line == FULL_LINES ? 0 : line + 1;
        end
    end
endmodule

module bench;
    reg clk = 0;
    reg [8:0] late_line;
    wire vd_n, hd_n, xv1, xv2, xv3, xv4, xsg1a, xsg3a;

    timing_generator dut (clk, late_line, vd_n, hd_n, xv1, xv2, xv3, xv4, xsg1a, xsg3a);

    always #27778 clk = !clk; // 18 MHz

    initial begin
        if (!$value$plusargs("line=%d", late_line)) late_line = 511;
        $dumpfile("bench.vcd");
        $dumpvars(0, vd_n, hd_n, xv1, xv2, xv3, xv4, xsg1a, xsg3a);
        #(64'd2_600_000_000) $finish;
    end
endmodule
