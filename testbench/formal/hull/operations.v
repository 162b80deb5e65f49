// After any INSERTS inserts, and then any CHANGES inserts or deletes, a report is the hull of the
// points that are left. The core has room for them all. W and H are powers of two.
//
// `choice` lists the points, the first lowest. Above each of the changes is a bit for "delete".
module check #(parameter W = 4, H = 4, INSERTS = 3, CHANGES = 1) (
    input  wire clk,
    input  wire [(INSERTS+CHANGES)*$clog2(W*H)+CHANGES-1:0] choice,
    output wire fails
);
    localparam BITS = $clog2(W * H), STEPS = INSERTS + CHANGES;
    localparam INSERT = 3'd0, DELETE = 3'd1, REPORT = 3'd3, EMPTY = 4'd1;
    reg [$clog2(STEPS+2)-1:0] sent = 0, answered = 0;
    wire rst, in_ready, out_valid, out_last, passes, is_complete, is_hull, reports = answered == STEPS;
    wire [31:0] out_data;
    wire [3:0] status;
    exchange exchange (clk, out_valid, reports && out_last, rst, passes, is_complete);

    reg [STEPS*BITS+CHANGES-1:0] unsent = 0;
    reg [W*H-1:0] points = 0;
    reg is_refused = 0;
    wire [BITS-1:0] pixel = unsent;
    wire [31:0] in_data = pixel >> $clog2(W) << 16 | pixel[$clog2(W)-1:0];
    wire in_valid = !rst && sent <= STEPS;
    wire [2:0] operation = sent == STEPS ? REPORT : sent >= INSERTS && unsent[BITS] ? DELETE : INSERT;
    always @(posedge clk) begin
        if (rst) unsent <= choice;
        if (in_valid && in_ready) begin
            sent <= sent + 1;
            unsent <= sent < INSERTS ? unsent >> BITS : unsent >> BITS + 1;
            if (operation == INSERT) points <= points | 1 << pixel;
            if (operation == DELETE) points <= points & ~(1 << pixel);
        end
        if (passes && out_last) answered <= answered + 1;
        if (passes && reports && status != (points == 0 ? EMPTY : 0)) is_refused <= 1;
    end

    dut core (
        .clk(clk), .rst(rst),
        .s_axis_tdata(in_data), .s_axis_tvalid(in_valid), .s_axis_tready(in_ready), .s_axis_tlast(1'b1),
        .s_axis_tuser(operation),
        .m_axis_tdata(out_data), .m_axis_tvalid(out_valid), .m_axis_tready(1'b1), .m_axis_tlast(out_last),
        .m_axis_tuser(status)
    );

    hull_rule #(W, H, STEPS) hull (
        .clk(clk), .is_vertex(passes && reports), .word(out_data), .points(points), .holds(is_hull)
    );
    assign fails = !is_complete || is_refused || points != 0 && !is_hull;
endmodule
