// Clocks the design of examples/rust_hdl.rs, and prints each vertex with the edges before it.

module outline_tb;
    reg clock;
    wire [15:0] x, y;
    wire valid, last;
    integer edges;

    top outline (.clock(clock), .x(x), .y(y), .valid(valid), .last(last));

    initial begin
        for (edges = 1; edges < 10000; edges = edges + 1) begin
            #1 clock = 0;
            #1 clock = 1;
            #1 if (valid) $display("%0d %0d %0d", x, y, edges);
            if (valid && last) $finish;
        end
        $fatal(1, "FAIL: no hull");
    end
endmodule
