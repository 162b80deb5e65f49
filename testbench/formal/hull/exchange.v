// One cycle of reset, and then one answer, after which the core must stay silent.
module exchange (
    input  wire clk, out_valid, ends,
    output reg  rst = 1,
    output wire passes, is_complete
);
    reg has_ended = 0, babbles = 0;
    assign passes = out_valid && !rst;
    assign is_complete = has_ended && !babbles;
    always @(posedge clk) begin
        rst <= 0;
        if (passes) {has_ended, babbles} <= {has_ended || ends, has_ended};
    end
endmodule
