// Sends the frame that `choice` is during reset. It has a bit for each pixel, row by row.
module frame_source #(parameter W = 4, H = 4, LANES = 1) (
    input  wire clk, rst, ready,
    input  wire [W*H-1:0] choice,
    output reg  [W*H-1:0] frame = 0,
    output reg  [8*LANES-1:0] data,
    output wire valid, last, first
);
    reg [$clog2(W*H+1)-1:0] sent = 0;
    reg [$clog2(W)-1:0] x = 0;
    assign {valid, last, first} = {!rst && sent < W * H, x == W - LANES, sent == 0};
    always @(posedge clk) begin
        if (rst) frame <= choice;
        if (valid && ready) begin
            sent <= sent + LANES;
            x <= last ? 0 : x + LANES;
        end
    end

    wire [LANES-1:0] pixels = frame >> sent;
    integer lane;
    always @* for (lane = 0; lane < LANES; lane = lane + 1) data[8*lane +: 8] = {8{pixels[lane]}};
endmodule
