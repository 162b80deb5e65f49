// For any two directions on the grid, the keys order them as the cross product does, and by
// length where it is zero.
module check #(parameter WIDTH = 2, HEIGHT = 2, SPAN_BITS = 2, DIGITS = 1, ROUNDS = 1) (
    input wire clk
);
    (* anyconst *) reg [SPAN_BITS-1:0] a_ahead, a_aside, b_ahead, b_aside;
    reg [7:0] cycle = 0;
    reg [DIGITS*ROUNDS-1:0] a_key, b_key;
    wire [DIGITS-1:0] a_digit, b_digit;

    dut a (.clk(clk), .rst(cycle == 0), .load(cycle == 1), .aside(a_aside),
           .span(a_ahead + a_aside), .digit(a_digit));
    dut b (.clk(clk), .rst(cycle == 0), .load(cycle == 1), .aside(b_aside),
           .span(b_ahead + b_aside), .digit(b_digit));

    always @(posedge clk) begin
        cycle <= cycle + 1;
        a_key <= {a_key, a_digit};
        b_key <= {b_key, b_digit};
    end

    wire [2*SPAN_BITS-1:0] left = a_ahead * b_aside, right = a_aside * b_ahead;
    always @* begin
        assume (a_ahead > 0 && a_ahead < WIDTH && a_aside < HEIGHT);
        assume (b_ahead > 0 && b_ahead < WIDTH && b_aside < HEIGHT);
        if (cycle == ROUNDS + 2)
            assert ((a_key > b_key) == (left > right || (left == right && a_ahead > b_ahead)));
    end
endmodule
