// Plays words.hex, in which bit 32 is tlast, past eye_fields with pauses, and prints each strobe.
module fields_tb #(parameter WORDS = 1);
    reg clk = 0, rst = 1, valid = 0, ready = 0;
    always #5 clk = !clk;
    reg [32:0] words [0:WORDS];
    initial begin
        $readmemh("words.hex", words, 0, WORDS - 1);
        #12 rst = 0;
    end

    integer at = 0;
    eye_fields own (
        .clk(clk), .rst(rst), .m_axis_tdata(valid ? words[at][31:0] : 32'hx), .m_axis_tvalid(valid),
        .m_axis_tready(ready), .m_axis_tlast(valid ? words[at][32] : 1'bx)
    );
    always @(posedge clk) if (!rst) begin
        if (!valid || ready) valid <= $random % 4 != 0 && at + valid < WORDS;
        ready <= $random % 4 != 0;
        at <= at + (valid && ready);
        if (own.record_valid)
            $display("%0d %0d %0d %0d %0d %0d %0d %0d", own.vertices, own.pixels, own.least_x, own.greatest_y,
                own.sum_y, own.holes, own.twice_area, own.edge_1_y);
        if (own.frame_valid) $display("status %0d", own.status);
        if (at == WORDS) $finish;
    end
endmodule
