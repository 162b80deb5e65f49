// Three cycles after a vector goes in, each rank is the count of values at least as large.
module check #(parameter INPUTS = 2, BITS = 4) (
    input wire clk, s_valid,
    input wire [INPUTS*BITS-1:0] values
);
    localparam RANK_BITS = $clog2(INPUTS + 1);
    wire s_ready, m_valid;
    wire [(INPUTS*RANK_BITS+7)/8*8-1:0] ranks;
    reg rst = 1;

    dut core (
        .clk(clk), .rst(rst),
        .s_axis_tdata(values), .s_axis_tvalid(s_valid), .s_axis_tready(s_ready),
        .m_axis_tdata(ranks), .m_axis_tvalid(m_valid), .m_axis_tready(1'b1));

    reg [2:0] taken = 0;
    reg [INPUTS*BITS-1:0] one_ago, two_ago, three_ago;
    always @(posedge clk) begin
        rst <= 0;
        taken <= {taken, s_valid && s_ready && !rst};
        {three_ago, two_ago, one_ago} <= {two_ago, one_ago, values};
    end

    integer own, other;
    reg [RANK_BITS-1:0] count;
    always @* begin
        if (!rst) assert (m_valid == taken[2]);
        for (own = 0; own < INPUTS; own = own + 1) begin
            count = 0;
            for (other = 0; other < INPUTS; other = other + 1)
                count = count + (three_ago[other*BITS+:BITS] >= three_ago[own*BITS+:BITS]);
            if (!rst && m_valid) assert (ranks[own*RANK_BITS+:RANK_BITS] == count);
        end
    end
endmodule
