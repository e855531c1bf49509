/* Whether the processor has AVX2 is found out at run time, so one build serves all. With the environment
   variable AMRBATCH_NO_LANES the plain loops run everywhere; they give the same results. */

#pragma once

#include <stdint.h>
#include <stdlib.h>

#define LANES 8

#if defined(__x86_64__)

#include <immintrin.h>
#define AVX2 __attribute__((target("avx2")))

static int found_lanes;

__attribute__((constructor)) static void look_for_lanes(void) {
    __builtin_cpu_init();
    found_lanes = __builtin_cpu_supports("avx2") && !getenv("AMRBATCH_NO_LANES");
}

#define has_lanes() found_lanes

#else

#define has_lanes() 0

#endif
