// `holds` if ten words came, and they are the measures of the hull in `ring`, which is `hull_rule`'s.
// It follows their definitions: every pair of vertices and every edge is tried.
module measures_rule #(parameter VERTICES = 8) (
    input  wire clk, is_measure,
    input  wire [31:0] word,
    input  wire [6*(VERTICES+1)-1:0] ring,
    input  wire [3:0] vertices,
    output wire holds
);
    `include "vectors.vh"

    reg [32*10-1:0] words = 0;
    reg [3:0] count = 0;
    always @(posedge clk) if (is_measure) {words, count} <= {word, words[32*10-1:32], count + (count < 11)};
    wire [63:0] twice_area;
    wire [31:0] feret, far_from, far_to, width, along, across, edge_from, edge_to;
    assign {edge_to, edge_from, across, along, width, far_to, far_from, feret, twice_area} = words;

    // For each edge: its squared length, and the hull's extents across and along it, times that length.
    wire [P*VERTICES-1:0] squares, heights, spans, triangles, reaches;
    wire [VERTICES-1:0] is_named, is_smaller, is_thinner, gives_width, starts_pair, ends_pair;
    reg [P-1:0] own_square, own_height, own_span, area, farthest;
    genvar e;
    for (e = 0; e < VERTICES; e = e + 1) begin : each
        wire [2*B-1:0] from = ring[2*B*(e+1) +: 2*B], to = ring[2*B*e +: 2*B];
        wire [P-1:0] square, height, span;
        wire [2*P-1:0] squared_height = height * height;
        wire [3*P-1:0] own_area = own_height * own_span * square, its_area = height * span * own_square;
        wire is_width, allows_width;
        products fan (6'd0, from, to, triangles[P*e +: P], );
        edge_extents #(VERTICES) extents (from, to, ring, square, height, span, reaches[P*e +: P]);
        root_rule width_rule (width, squared_height, square, allows_width, is_width);
        assign {squares[P*e +: P], heights[P*e +: P], spans[P*e +: P]} = {square, height, span};
        assign is_named[e] = e < vertices && as_word(from) == edge_from && as_word(to) == edge_to;
        assign {is_smaller[e], is_thinner[e], gives_width[e]} = {its_area < own_area, !allows_width, is_width};
        assign {starts_pair[e], ends_pair[e]} = {as_word(from) == far_from, as_word(from) == far_to};
    end

    integer i;
    always @* begin
        {area, farthest, own_square, own_height, own_span} = 0;
        for (i = 0; i < VERTICES; i = i + 1) begin
            area = area + triangles[P*i +: P];
            if (reaches[P*i +: P] > farthest) farthest = reaches[P*i +: P];
            if (is_named[i]) {own_square, own_height, own_span} = {squares[P*i +: P], heights[P*i +: P], spans[P*i +: P]};
        end
    end

    wire [P-1:0] pair_square;
    wire [2*P-1:0] squared_span = own_span * own_span, squared_own_height = own_height * own_height;
    wire is_feret, is_along, is_across;
    products pair (as_point(far_from), as_point(far_to), as_point(far_to), , pair_square);
    root_rule feret_rule (feret, {8'd0, farthest}, 8'd1, , is_feret);
    root_rule along_rule (along, squared_span, own_square, , is_along);
    root_rule across_rule (across, squared_own_height, own_square, , is_across);

    wire is_diameter = starts_pair != 0 && ends_pair != 0 && pair_square == farthest && is_feret;
    wire are_extents = vertices == 1 ? {width, along, across} == 0
        : is_thinner == 0 && gives_width != 0 && is_along && is_across;
    assign holds = count == 10 && twice_area == area && is_diameter
        && is_named != 0 && is_smaller == 0 && are_extents;
endmodule

// `reach` is the squared distance from the edge's start to the farthest vertex.
(* keep_hierarchy *)
module edge_extents #(parameter VERTICES = 8) (
    input  wire [5:0] from, to,
    input  wire [6*(VERTICES+1)-1:0] ring,
    output wire [7:0] square,
    output reg  signed [7:0] height, span, reach
);
    wire [8*VERTICES-1:0] acrosses, alongs, distances;
    products own (from, to, to, , square);
    genvar v;
    for (v = 0; v < VERTICES; v = v + 1) begin : each
        products offset (from, to, ring[6*v +: 6], acrosses[8*v +: 8], alongs[8*v +: 8]);
        products distance (from, ring[6*v +: 6], ring[6*v +: 6], , distances[8*v +: 8]);
    end

    reg signed [7:0] ahead, behind;
    integer i;
    always @* begin
        {height, reach, ahead, behind} = 0;
        for (i = 0; i < VERTICES; i = i + 1) begin
            if ($signed(acrosses[8*i +: 8]) > height) height = acrosses[8*i +: 8];
            if ($signed(distances[8*i +: 8]) > reach) reach = distances[8*i +: 8];
            if ($signed(alongs[8*i +: 8]) > ahead) ahead = alongs[8*i +: 8];
            if ($signed(alongs[8*i +: 8]) < behind) behind = alongs[8*i +: 8];
        end
        span = ahead - behind;
    end
endmodule

// Whether length <= 256 sqrt(over / under), and whether it is that rounded down.
(* keep_hierarchy *)
module root_rule (
    input  wire [31:0] length,
    input  wire [15:0] over,
    input  wire [7:0] under,
    output wire is_within, is_floor
);
    wire [11:0] low = length;
    wire [12:0] next = low + 1;
    wire [33:0] scaled = low * low * under, scaled_next = next * next * under;
    assign is_within = length == low && scaled <= {over, 16'b0};
    assign is_floor = is_within && scaled_next > {over, 16'b0};
endmodule
