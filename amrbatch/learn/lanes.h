/* Whether the processor has AVX2 is found out at run time, so one build serves all. With
   AMRBATCH_NO_LANES defined the plain loops run everywhere; they give the same results. */

#pragma once

#include <stdint.h>

#define LANES 8

#if defined(__x86_64__)
#include <immintrin.h>
#define AVX2 __attribute__((target("avx2")))
#endif

#if defined(__x86_64__) && !defined(AMRBATCH_NO_LANES)
#define has_lanes() __builtin_cpu_supports("avx2")
#else
#define has_lanes() 0
#endif
