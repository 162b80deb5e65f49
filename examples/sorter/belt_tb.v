// A belt with eight grains and a bright scratch along one edge. It prints each puff of the sorter.
module belt_tb;
    reg clk = 0, rst = 1;
    always #5 clk = !clk;
    initial #12 rst = 0;

    // An oval of 11 by 25 pixels around (cx, cy). A broken one ends on line cy.
    function grain(input integer x, y, cx, cy, input is_broken);
        grain = 625 * (x - cx) * (x - cx) + 121 * (y - cy) * (y - cy) <= 625 * 121 / 4 && !(is_broken && y > cy);
    endfunction

    // Slices end after lines 63, 127 and 191. Grains lie across all three seams.
    integer x = 0, y = 0;
    wire is_lit = x == 63
        || grain(x, y,  8,  20, 0) || grain(x, y, 24,  30, 1) || grain(x, y, 40,  62, 0) || grain(x, y, 54,  68, 1)
        || grain(x, y,  8, 127, 1) || grain(x, y, 24, 130, 0) || grain(x, y, 40, 150, 1) || grain(x, y, 54, 190, 0);

    wire takes_pixel;
    wire [3:0] eject;
    sorter sorter (
        .clk(clk), .rst(rst), .level(is_lit ? 8'd200 : 8'd30), .has_pixel(!rst), .takes_pixel(takes_pixel),
        .ends_line(x == 63), .starts_slice(x == 0 && y % 64 == 0), .eject(eject)
    );

    integer puffs = 0;
    always @(posedge clk) if (!rst) begin
        if (takes_pixel) begin
            x <= (x + 1) % 64;
            y <= y + (x == 63);
        end
        if (eject != 0) begin
            $display("after line %0d: nozzles %b", y - 1, eject);
            puffs = puffs + 1;
        end
        if (y == 256) begin
            $display("%0d puffs", puffs);
            $finish;
        end
    end
endmodule
