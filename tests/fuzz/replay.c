/* Stands in for libFuzzer: runs a harness once on each of the files named. */
#include "harness.h"

#include <stdio.h>

enum { LONGEST_INPUT = 1 << 16 };

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        uint8_t data[LONGEST_INPUT];
        FILE *file = fopen(argv[i], "rb");
        if (!file)
            report_finding("cannot read", argv[i]);
        const size_t size = fread(data, 1, sizeof data, file);
        (void)fclose(file);
        printf("%s\n", argv[i]);
        (void)fflush(stdout);
        LLVMFuzzerTestOneInput(data, size);
    }
    return argc > 1 ? 0 : 2;
}
