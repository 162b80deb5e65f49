// Blows each broken grain off a belt, DELAY lines after its last line has passed the camera.
//
// The core `belt` takes lines of 64 pixels in slices of 64 lines. There are four nozzles across it.
module sorter #(parameter [5:0] DELAY = 40) (
    input  wire       clk,
    input  wire       rst,
    input  wire [7:0] level,
    input  wire       has_pixel, ends_line, starts_slice,
    output wire       takes_pixel,
    output reg  [3:0] eject  // a pulse for each nozzle, at the end of a line
);
    wire [31:0] word, pixels;
    wire [15:0] least_x, greatest_x, greatest_y;
    wire has_word, is_trailer, record_valid;

    belt core (
        .clk(clk), .rst(rst), .threshold(8'd128), .dark(1'b0), .min_pixels(32'd10),
        .s_axis_tdata(level), .s_axis_tvalid(has_pixel), .s_axis_tready(takes_pixel),
        .s_axis_tlast(ends_line), .s_axis_tuser(starts_slice),
        .m_axis_tdata(word), .m_axis_tvalid(has_word), .m_axis_tready(1'b1), .m_axis_tlast(is_trailer)
    );
    belt_fields fields (
        .clk(clk), .rst(rst),
        .m_axis_tdata(word), .m_axis_tvalid(has_word), .m_axis_tready(1'b1), .m_axis_tlast(is_trailer),
        .record_valid(record_valid), .pixels(pixels),
        .least_x(least_x), .greatest_x(greatest_x), .greatest_y(greatest_y)
    );

    wire is_broken = record_valid && pixels < 150;

    // A slice is 64 lines, so the low six bits of a y are the same in every packet.
    wire [5:0] due_line = greatest_y[5:0] + DELAY;
    wire [1:0] nozzle = (least_x + greatest_x) / 32;
    reg  [5:0] line;
    reg  [4*64-1:0] due;
    always @(posedge clk) begin
        eject <= 0;
        if (has_pixel && takes_pixel && ends_line) begin
            eject <= due[4*line +: 4];
            due[4*line +: 4] <= 0;
            line <= line + 1;
        end
        if (is_broken) due[{due_line, nozzle}] <= 1;
        if (rst) {line, due} <= 0;
    end
endmodule
