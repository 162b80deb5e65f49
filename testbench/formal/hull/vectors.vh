// Points as {y, x} with B bits each, on grids of at most 8x8. P bits hold a signed product of vectors.
localparam B = 3, P = 2 * B + 2;

function [2*B-1:0] as_point(input [31:0] word);
    as_point = {word[16 +: B], word[0 +: B]};
endfunction

function [31:0] as_word(input [2*B-1:0] at);
    as_word = {{16-B{1'b0}}, at[B +: B], {16-B{1'b0}}, at[0 +: B]};
endfunction
