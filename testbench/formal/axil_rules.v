// The AXI4-Lite rules of a subordinate, for any manager that holds what it offers. The core and the
// FIFO are cut out, so their outputs may do anything.
module check (
    input wire clk, rst,
    input wire [11:0] awaddr, araddr,
    input wire [31:0] wdata,
    input wire [3:0] wstrb,
    input wire awvalid, wvalid, bready, arvalid, rready
);
    wire awready, wready, bvalid, arready, rvalid;
    wire [1:0] bresp, rresp;
    wire [31:0] rdata;

    dut_axil dut (
        .clk(clk), .rst(rst),
        .s_axil_awaddr(awaddr), .s_axil_awvalid(awvalid), .s_axil_awready(awready),
        .s_axil_wdata(wdata), .s_axil_wstrb(wstrb), .s_axil_wvalid(wvalid), .s_axil_wready(wready),
        .s_axil_bresp(bresp), .s_axil_bvalid(bvalid), .s_axil_bready(bready),
        .s_axil_araddr(araddr), .s_axil_arvalid(arvalid), .s_axil_arready(arready),
        .s_axil_rdata(rdata), .s_axil_rresp(rresp), .s_axil_rvalid(rvalid), .s_axil_rready(rready)
    );

    reg was_reset = 0, just_reset = 0;
    reg aw_held, w_held, b_held, ar_held, r_held;
    reg [1:0] held_bresp, held_rresp;
    reg [31:0] held_rdata;
    // What has been taken and not yet responded to.
    reg [1:0] addresses, words, reads;
    // The cycles for which a whole request has waited, with no response in its way.
    reg [1:0] write_wait, read_wait;

    always @(posedge clk) begin
        was_reset <= was_reset || rst;
        just_reset <= rst;
        aw_held <= !rst && awvalid && !awready;
        w_held <= !rst && wvalid && !wready;
        b_held <= !rst && bvalid && !bready;
        ar_held <= !rst && arvalid && !arready;
        r_held <= !rst && rvalid && !rready;
        {held_bresp, held_rresp, held_rdata} <= {bresp, rresp, rdata};
        addresses <= rst ? 0 : addresses + (awvalid && awready) - (bvalid && bready);
        words <= rst ? 0 : words + (wvalid && wready) - (bvalid && bready);
        reads <= rst ? 0 : reads + (arvalid && arready) - (rvalid && rready);
        write_wait <= !rst && awvalid && wvalid && !awready && !bvalid ? write_wait + 1 : 0;
        read_wait <= !rst && arvalid && !arready && !rvalid ? read_wait + 1 : 0;
    end

    always @* if (was_reset) begin
        if (aw_held) assume (awvalid);
        if (w_held) assume (wvalid);
        if (ar_held) assume (arvalid);

        if (just_reset) assert (!bvalid && !rvalid);
        // A stalled response holds.
        if (b_held) assert (bvalid && bresp == held_bresp);
        if (r_held) assert (rvalid && rresp == held_rresp && rdata == held_rdata);
        // Each request has exactly one response, from the cycle after it is taken.
        assert (addresses == bvalid && words == bvalid && reads == rvalid);
        // The bus never waits on the core.
        assert (write_wait <= 1 && read_wait <= 1);
        // There is no EXOKAY or DECERR.
        assert (!bresp[0] && !rresp[0]);
    end
endmodule
