/* Prints what the driver derives from each record of the packet on standard input. */
#include <stdio.h>

#include "eye.h"

int main(void)
{
    static uint32_t words[4096];
    size_t length = 0;
    unsigned word;
    while (length < 4096 && scanf("%u", &word) == 1) words[length++] = word;
    eye_frame frame;
    eye_blob blob;
    if (eye_parse_frame(words, length, &frame) != EYE_OK) return 1;
    while (eye_next_blob(&frame, &blob)) {
        eye_position centroid = eye_centroid(&blob);
        printf("%u %u %u %u %u %u %u\n", blob.pixels, centroid.x, centroid.y, eye_solidity(&blob),
            eye_angle(&blob), eye_orientation(&blob), blob.holes);
    }
    return 0;
}
