/* What allot.h has promised. Hosts are compiled against these, so lines are added here, and never changed. */
#include <allot.h>
#include <assert.h>
#include <stddef.h>

#define HOLDS(claim) static_assert(claim, #claim)
#define AT(type, field, offset, bytes) HOLDS(offsetof(type, field) == offset && sizeof(((type*)0)->field) == bytes)

HOLDS(ALLOT_FEATURES == 1 && ALLOT_REACH == 2 && ALLOT_FACILITY == 3 && ALLOT_DIVERSITY == 4 && ALLOT_DESIGN == 5);
HOLDS(ALLOT_SQRT == 0 && ALLOT_LOG1P == 1 && ALLOT_SATURATE == 2);
HOLDS(ALLOT_COSINE == 0 && ALLOT_RBF == 1 && ALLOT_PRECOMPUTED == 2 && ALLOT_LINEAR == 2);
HOLDS(ALLOT_CRITERION_A == 0 && ALLOT_CRITERION_D == 1);
HOLDS(ALLOT_F64 == 0 && ALLOT_F32 == 1);

HOLDS(sizeof(allot_options) == 96);
AT(allot_options, objective, 0, 4);
AT(allot_options, variant, 4, 4);
AT(allot_options, width, 8, 4);
AT(allot_options, reference_rows, 12, 4);
AT(allot_options, reference, 16, 4);
AT(allot_options, weight_count, 20, 4);
AT(allot_options, weights, 24, 4);
AT(allot_options, reference_format, 28, 4);
AT(allot_options, budget, 32, 8);
AT(allot_options, cap, 40, 8);
AT(allot_options, effort, 48, 8);
AT(allot_options, noise, 56, 8);
AT(allot_options, bandwidth, 64, 8);
AT(allot_options, prior, 72, 8);

HOLDS(sizeof(allot_rows) == 48);
AT(allot_rows, count, 0, 4);
AT(allot_rows, format, 4, 4);
AT(allot_rows, values, 8, 4);
AT(allot_rows, starts, 12, 4);
AT(allot_rows, keys, 16, 4);
AT(allot_rows, caps, 20, 4);
AT(allot_rows, costs, 24, 4);
AT(allot_rows, ids, 28, 4);

HOLDS(sizeof(allot_pick) == 24);
AT(allot_pick, id, 0, 8);
AT(allot_pick, units, 8, 8);
AT(allot_pick, gain, 16, 8);

AT(allot_result, value, 0, 8);
AT(allot_result, bound, 8, 8);
AT(allot_result, spent, 16, 8);
AT(allot_result, pick_count, 24, 4);
AT(allot_result, picks, 28, 4);
AT(allot_result, note, 32, 4);
