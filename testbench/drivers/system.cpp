// The bus of system.v, for the programs in user.c and user.rs. The argument picks one. Standard input
// has a count and that many packed points, and then a frame's width, height and pixels.

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <string>
#include <vector>

#include "Vsystem.h"

namespace {

Vsystem *top;
std::vector<unsigned> frame;
size_t width, next_pixel, end_pixel;

void tick() {
    top->has_pixel = next_pixel < end_pixel;
    top->level = top->has_pixel ? frame[next_pixel] : 0;
    top->starts_frame = next_pixel == 0;
    top->ends_line = (next_pixel + 1) % width == 0;
    top->clk = 0;
    top->eval();
    next_pixel += top->has_pixel && top->takes_pixel;
    top->clk = 1;
    top->eval();
}

void access(uintptr_t address, CData &valid) {
    top->address = address;
    valid = 1;
    for (top->eval(); !top->is_taken;) tick();
    tick();
    valid = 0;
    if (!top->responds || top->response != 0) {
        std::fprintf(stderr, "the bus refused an access at %#zx\n", static_cast<size_t>(address));
        std::exit(1);
    }
}

}  // namespace

extern "C" {

uint32_t bus_read(uintptr_t address) {
    access(address, top->reads);
    return top->rdata;
}

void bus_write(uintptr_t address, uint32_t value) {
    top->wdata = value;
    access(address, top->writes);
}

// The interrupt lines, after so many cycles.
uint32_t interrupts_after(uint32_t cycles) {
    while (cycles--) tick();
    return top->irq;
}

// Starts to send the frame, or only its first lines. It goes on during later accesses.
void start_frame(uint32_t missing_lines) {
    next_pixel = 0;
    end_pixel = frame.size() - missing_lines * width;
}

void user_in_c(const uint32_t *points, size_t count);
void user_in_rust(const uint32_t *points, size_t count);
}

int main(int, char **arguments) {
    size_t count, height;
    std::cin >> count;
    std::vector<uint32_t> points(count);
    for (auto &point : points) std::cin >> point;
    std::cin >> width >> height;
    frame.resize(width * height);
    for (auto &pixel : frame) std::cin >> pixel;

    Vsystem system;
    top = &system;
    top->rst = 1;
    tick();
    top->rst = 0;
    (std::string(arguments[1]) == "c" ? user_in_c : user_in_rust)(points.data(), count);
}
