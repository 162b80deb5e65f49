// `holds` if the vertices so far, at most VERTICES of them, are the hull of `points`. That has a bit
// for each pixel, row by row.
//
// Each vertex is an input point, and the first does not come again. Each input point is strictly left
// of each edge, or on the edge between its ends. So no point lies outside. And every turn is strict,
// because the vertex after an edge is an input point too, which may not continue the edge's line.
module hull_rule #(parameter W = 4, H = 4, VERTICES = 8) (
    input  wire clk, is_vertex,
    input  wire [31:0] word,
    input  wire [W*H-1:0] points,
    // Edge e, counted back from the one that closes the hull, runs from place e + 1 to place e.
    output wire [6*(VERTICES+1)-1:0] ring,
    output reg  [3:0] vertices = 0,
    output reg  holds
);
    `include "vectors.vh"

    // Vertices enter at the bottom. The first fills every place, so spare edges have no length.
    reg [2*B*VERTICES-1:0] latest = 0;
    reg is_malformed = 0;
    wire [2*B-1:0] first = latest[2*B*(VERTICES-1) +: 2*B];
    assign ring = {latest, first};
    always @(posedge clk) if (is_vertex) begin
        latest <= vertices == 0 ? {VERTICES{as_point(word)}} : {latest, as_point(word)};
        vertices <= vertices + 1;
        if (vertices == VERTICES || word != as_word(as_point(word))) is_malformed <= 1;
    end

    wire [VERTICES-1:0] supports;
    genvar e;
    for (e = 0; e < VERTICES; e = e + 1)
        hull_edge #(W, H) rule (ring[2*B*(e+1) +: 2*B], ring[2*B*e +: 2*B], points, supports[e]);

    integer back;
    always @* begin
        holds = vertices != 0 && !is_malformed;
        for (back = 0; back < VERTICES; back = back + 1) begin
            if (back < vertices && !supports[back]) holds = 0;
            if (back + 1 < vertices && latest[2*B*back +: 2*B] == first) holds = 0;
        end
    end
endmodule

(* keep_hierarchy *)
module hull_edge #(parameter W = 4, H = 4) (
    input  wire [5:0] from, to,
    input  wire [W*H-1:0] points,
    output wire supports
);
    `include "vectors.vh"

    wire [W*H-1:0] is_start, is_allowed;
    genvar pixel;
    for (pixel = 0; pixel < W * H; pixel = pixel + 1) begin : each
        wire [2*B-1:0] at = (pixel / W << B) + pixel % W;
        wire signed [P-1:0] left, apart;
        products products (at, from, to, left, apart);
        assign is_start[pixel] = from == at;
        assign is_allowed[pixel] = left > 0 || left == 0 && apart <= 0;
    end
    assign supports = (points & is_start) != 0 && (points & ~is_allowed) == 0;
endmodule
