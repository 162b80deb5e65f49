// A board in Verilator. Standard input is played into uart_rx bit by bit, and the bits of uart_tx
// come out on standard output. The argument is the host's bit time in clock cycles, which need not
// be whole. The reset button stays at the level RELEASED.
#include <poll.h>
#include <unistd.h>

#include <cstdlib>
#include <deque>

#include "Vboard.h"
#include "verilated.h"

// After this many cycles with both lines idle, the clock waits for the host.
const long QUIET_CYCLES = 100000;

int main(int, char** argv) {
    const double bit_cycles = std::atof(argv[1]);
    VerilatedContext context;
    // What has no initial value starts as seeded garbage.
    context.randReset(2);
    context.randSeed(1);
    Vboard board{&context};
    board.reset_button = RELEASED;

    std::deque<unsigned char> unsent;
    // The first byte waits for the power-on reset.
    double send_start = 300, hear_start = -1;
    int heard = 0, heard_bits = 0;
    for (long now = 0, active = 0;; now++) {
        if (unsent.empty() && now % 64 == 0) {
            pollfd input{0, POLLIN, 0};
            if (poll(&input, 1, now - active > QUIET_CYCLES ? -1 : 0) > 0) {
                unsigned char bytes[1024];
                const long count = read(0, bytes, sizeof bytes);
                if (count <= 0) return 0;
                unsent.assign(bytes, bytes + count);
                if (send_start < now) send_start = now;
            }
        }
        board.uart_rx = 1;
        if (!unsent.empty() && now >= send_start) {
            const int bit = (now - send_start) / bit_cycles;
            board.uart_rx = (unsent.front() << 1 | 0x600) >> bit & 1;
            active = now;
            if (now + 1 >= send_start + 10 * bit_cycles) {
                unsent.pop_front();
                send_start += 10 * bit_cycles;
            }
        }

        board.clk = 0;
        board.eval();
        board.clk = 1;
        board.eval();

        if (hear_start < 0) {
            if (!board.uart_tx) hear_start = active = now, heard = heard_bits = 0;
        } else if (now + 1 >= hear_start + (heard_bits + 0.5) * bit_cycles) {
            heard |= board.uart_tx << heard_bits;
            if (++heard_bits == 10) {
                const unsigned char byte = heard >> 1;
                if (board.uart_tx && write(1, &byte, 1) != 1) return 0;
                hear_start = -1;
            }
        }
    }
}
