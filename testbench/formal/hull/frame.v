// Any frame is answered with the hull of its foreground, and with MEASURE, that hull's measures.
module check #(parameter W = 4, H = 4, LANES = 1, MEASURE = 0) (
    input  wire clk,
    input  wire [W*H-1:0] choice,
    output wire fails
);
    // A row has at most two vertices.
    localparam VERTICES = 2 * H, EMPTY = 4'd1, MEASURE_WORD = 4'd7;
    wire rst, in_valid, in_ready, in_last, in_first, out_valid, out_last, passes, is_complete;
    wire [W*H-1:0] frame;
    wire [8*LANES-1:0] in_data;
    wire [31:0] out_data;
    wire [3:0] status;
    exchange exchange (clk, out_valid, out_last, rst, passes, is_complete);
    frame_source #(W, H, LANES) source (clk, rst, in_ready, choice, frame, in_data, in_valid, in_last, in_first);

    dut core (
        .clk(clk), .rst(rst),
        .s_axis_tdata(in_data), .s_axis_tvalid(in_valid), .s_axis_tready(in_ready), .s_axis_tlast(in_last),
        .s_axis_tuser(in_first),
        .m_axis_tdata(out_data), .m_axis_tvalid(out_valid), .m_axis_tready(1'b1), .m_axis_tlast(out_last),
        .m_axis_tuser(status)
    );

    reg is_refused = 0, is_measuring = 0;
    wire is_vertex = status == 0 && !is_measuring, is_measure = MEASURE && status == MEASURE_WORD;
    always @(posedge clk) if (passes) begin
        is_measuring <= is_measure;
        if (frame == 0 ? status != EMPTY || !out_last : !is_vertex && !is_measure) is_refused <= 1;
    end

    wire [6*(VERTICES+1)-1:0] ring;
    wire [3:0] vertices;
    wire is_hull, is_measured;
    hull_rule #(W, H, VERTICES) hull (clk, passes && is_vertex, out_data, frame, ring, vertices, is_hull);
    if (MEASURE) measures_rule #(VERTICES) measures (clk, passes && is_measure, out_data, ring, vertices, is_measured);
    else assign is_measured = 1;
    assign fails = !is_complete || is_refused || frame != 0 && !(is_hull && is_measured);
endmodule
