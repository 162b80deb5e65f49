// Clocks the cosimulation bench until it finishes.
#include "Vbench.h"
#include "verilated.h"

int main(int argc, char** argv) {
    VerilatedContext context;
    context.commandArgs(argc, argv);
    context.traceEverOn(true);
    // Registers and memories start with seeded garbage.
    context.randReset(2);
    context.randSeed(1);
    Vbench bench{&context};
    for (bench.clk = 0; !context.gotFinish(); bench.clk = !bench.clk) {
        bench.eval();
        context.timeInc(5);
    }
    bench.final();
}
