/* Sends a set of points to the core, waits for its interrupt, and prints the hull. */

#include <stdio.h>

#include <generated/csr.h>
#include <generated/mem.h>
#include <generated/soc.h>
#include <irq.h>
#include <libbase/uart.h>

#include "hull.h"

static const hull_point points[] = {
    {312, 236}, {96, 152}, {540, 96}, {228, 178}, {566, 348}, {148, 392}, {400, 300}, {300, 440},
};

static hull_device device;
static volatile int has_answer;

static void on_answer(void)
{
    hull_enable_irq(&device, 0);
    has_answer = 1;
}

static int find_hull(hull_hull *hull)
{
    static uint32_t words[HULL_MAX_WORDS];
    int result = hull_open(&device, HULL_BASE, 10000);
    if (result != HULL_OK) return result;

    irq_attach(HULL_INTERRUPT, on_answer);
    irq_setmask(irq_getmask() | 1 << HULL_INTERRUPT);
    hull_ev_enable_write(1);
    hull_enable_irq(&device, 1);

    result = hull_send_set(&device, points, sizeof points / sizeof *points);
    if (result != HULL_OK) return result;
    while (!has_answer) {}
    return hull_read_hull(&device, words, HULL_MAX_WORDS, hull);
}

int main(void)
{
    irq_setmask(0);
    irq_setie(1);
    uart_init();

    hull_hull hull;
    int result = find_hull(&hull);
    if (result == HULL_OK) {
        printf("hull:");
        for (size_t i = 0; i < hull.vertices; i++)
            printf(" (%u, %u)", hull_vertex(&hull, i).x, hull_vertex(&hull, i).y);
        printf("\narea: %lu\n", (unsigned long)(hull.measures.twice_area / 2));
    } else {
        printf("no hull: %d\n", result);
    }
    uart_sync();
    sim_finish_finish_write(1);
    return 0;
}
