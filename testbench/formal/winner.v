// From any state and for any keys, one search names the first node with the largest key, and
// tells whether another has that key too. A node with a key of zero sits out.
module check #(parameter NODES = 2, DIGITS = 1, ROUNDS = 1, DELAY = 2) (
    input wire clk,
    input wire [NODES*DIGITS-1:0] noise
);
    localparam BITS = DIGITS * ROUNDS;
    (* anyconst *) reg [NODES*BITS-1:0] keys;
    reg [7:0] cycle = 0;
    always @(posedge clk) cycle <= cycle + 1;

    reg [NODES*DIGITS-1:0] planes;
    wire [$clog2(NODES)-1:0] winner;
    wire is_sole;
    dut network (.clk(clk), .restart(cycle == 0), .planes(planes), .winner(winner),
                 .is_sole(is_sole));

    integer round, plane, node, best;
    reg [BITS-1:0] largest;
    reg is_tied;
    always @* begin
        planes = noise;
        for (round = 1; round <= ROUNDS; round = round + 1)
            for (plane = 0; plane < DIGITS; plane = plane + 1)
                for (node = 0; node < NODES; node = node + 1)
                    if (cycle == round)
                        planes[plane*NODES+node] = keys[node*BITS+(ROUNDS-round)*DIGITS+plane];

        {best, largest, is_tied} = 0;
        for (node = 0; node < NODES; node = node + 1)
            if (keys[node*BITS+:BITS] > largest) begin
                best = node;
                largest = keys[node*BITS+:BITS];
                is_tied = 0;
            end else if (keys[node*BITS+:BITS] == largest) begin
                is_tied = 1;
            end
    end

    always @* if (cycle == ROUNDS + DELAY)
        assert (winner == best && (largest == 0 || is_sole != is_tied));
endmodule
