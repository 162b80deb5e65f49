// The cross and the dot product of b - a and c - a, for points as in vectors.vh.
// Yosys maps a module that it keeps only once, and ABC flattens it far sooner.
(* keep_hierarchy *)
module products (
    input  wire [5:0] a, b, c,
    output wire signed [7:0] cross_product, dot_product
);
    wire signed [3:0] ux = b[2:0] - a[2:0], uy = b[5:3] - a[5:3];
    wire signed [3:0] vx = c[2:0] - a[2:0], vy = c[5:3] - a[5:3];
    assign cross_product = ux * vy - uy * vx;
    assign dot_product = ux * vx + uy * vy;
endmodule
