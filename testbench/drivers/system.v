// Three cores on one bus, a page each: points (wrap), store (asc) and spots (blobs). The fourth page
// is empty and reads as zero.
module system (
    input wire clk, rst,
    input wire [13:0] address,
    input wire [31:0] wdata,
    input wire writes, reads,
    output wire is_taken, responds,
    output wire [1:0] response,
    output wire [31:0] rdata,
    output wire [2:0] irq,

    input wire [7:0] level,
    input wire has_pixel, ends_line, starts_frame,
    output wire takes_pixel
);
    wire [1:0] page = address[13:12];
    wire [2:0] awready, bvalid, arready, rvalid;
    wire [1:0] bresp [0:2], rresp [0:2];
    wire [31:0] word [0:2];

`define BUS(i) .clk(clk), .rst(rst), .irq(irq[i]), \
    .s_axil_awaddr(address[11:0]), .s_axil_awprot(3'd0), .s_axil_awvalid(writes && page == i), \
    .s_axil_awready(awready[i]), .s_axil_wdata(wdata), .s_axil_wstrb(4'hf), \
    .s_axil_wvalid(writes && page == i), .s_axil_wready(), .s_axil_bresp(bresp[i]), \
    .s_axil_bvalid(bvalid[i]), .s_axil_bready(1'b1), .s_axil_araddr(address[11:0]), \
    .s_axil_arprot(3'd0), .s_axil_arvalid(reads && page == i), .s_axil_arready(arready[i]), \
    .s_axil_rdata(word[i]), .s_axil_rresp(rresp[i]), .s_axil_rvalid(rvalid[i]), .s_axil_rready(1'b1)

    points_axil u_points (`BUS(0));
    store_axil u_store (`BUS(1));
    // The weights that the programs set cancel the two upper bytes.
    spots_axil u_spots (
        `BUS(2), .s_axis_tdata({8'd200, 8'd100, level}), .s_axis_tvalid(has_pixel),
        .s_axis_tready(takes_pixel), .s_axis_tlast(ends_line), .s_axis_tuser(starts_frame)
    );

    wire is_empty = page == 3;
    assign is_taken = is_empty || awready[page] || arready[page];
    assign responds = is_empty || bvalid[page] || rvalid[page];
    assign response = is_empty ? 0 : bvalid[page] ? bresp[page] : rresp[page];
    assign rdata = is_empty ? 0 : word[page];
endmodule
