// Any set of 1 to POINTS points is answered with its hull. W and H are powers of two.
//
// `choice` lists the points, the first lowest, below a bit that is set.
module check #(parameter W = 4, H = 4, POINTS = 4, LANES = 1) (
    input  wire clk,
    input  wire [POINTS*$clog2(W*H):0] choice,
    output wire fails
);
    localparam BITS = $clog2(W * H);
    wire rst, in_ready, out_valid, out_last, passes, is_complete, is_hull;
    wire [31:0] out_data;
    wire [3:0] status;
    exchange exchange (clk, out_valid, out_last, rst, passes, is_complete);

    reg [POINTS*BITS:0] unsent = 0;
    reg [W*H-1:0] points = 0, offered;
    reg [32*LANES-1:0] in_data;
    reg [4*LANES-1:0] in_keep;
    reg [BITS-1:0] pixel;
    integer lane;
    always @* begin
        offered = 0;
        for (lane = 0; lane < LANES; lane = lane + 1) begin
            pixel = unsent >> lane * BITS;
            in_data[32*lane +: 32] = pixel >> $clog2(W) << 16 | pixel[$clog2(W)-1:0];
            in_keep[4*lane +: 4] = {4{lane == 0 || unsent >> lane * BITS > 1}};
            offered = offered | in_keep[4*lane] << pixel;
        end
    end

    reg in_valid = 0, is_refused = 0;
    wire in_last = unsent >> LANES * BITS <= 1;
    always @(posedge clk) begin
        if (rst) {unsent, in_valid} <= {choice, 1'b1};
        else if (in_valid && in_ready) begin
            {unsent, in_valid} <= {unsent >> LANES * BITS, !in_last};
            points <= points | offered;
        end
        if (passes && (in_valid || status != 0)) is_refused <= 1;
    end

    dut core (
        .clk(clk), .rst(rst),
        .s_axis_tdata(in_data), .s_axis_tvalid(in_valid), .s_axis_tready(in_ready), .s_axis_tlast(in_last),
`ifdef HAS_LANES
        .s_axis_tkeep(in_keep),
`endif
        .m_axis_tdata(out_data), .m_axis_tvalid(out_valid), .m_axis_tready(1'b1), .m_axis_tlast(out_last),
        .m_axis_tuser(status)
    );

    hull_rule #(W, H, POINTS) hull (
        .clk(clk), .is_vertex(passes), .word(out_data), .points(points), .holds(is_hull)
    );
    assign fails = !is_complete || is_refused || !is_hull;
endmodule
