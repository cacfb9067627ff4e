/* allot (MIT): the structs and calls of allot.wasm, for a host in C or C++.
 *
 * allot chooses how many units of each row to take within a budget, in one pass over the rows, and proves how near
 * the best its choice is. The calls are exports of the WebAssembly module, so reach them through your runtime:
 *
 *   allot_pointer allocate(uint32_t bytes)                     a block of the module's memory, not cleared
 *   void          free(allot_pointer block)
 *   uint32_t      allotOpen(allot_pointer options)             a run, or 0
 *   int32_t       allotFeed(uint32_t run, allot_pointer rows)  the number of rows taken, or -1
 *   allot_pointer allotSolve(uint32_t run)                     an allot_result for the rows so far, or 0
 *   int32_t       allotClose(uint32_t run)                     0, or -1
 *   allot_pointer allotError(void)                             why the last of those four fell short, or ""
 *
 * Clear a struct before you fill it in: 0 means the default. The module copies what it needs, so a block may be used
 * again after the call. allotFeed stops before a row that it refuses, and the run goes on as if that had never come.
 *
 * The module imports exp, log, log1p and pow from "math", which must be those of <math.h>. It also imports six
 * functions from "host", which these calls never use, so any stubs will do. It needs SIMD, and no WASI. It traps if it
 * runs out of memory, and then a new instance is needed.
 */
#ifndef ALLOT_H
#define ALLOT_H

#include <stdint.h>

/* An offset into the exported memory, which is little-endian. Any call may move it, so look up its address afresh. */
typedef uint32_t allot_pointer;

/* Objectives, each with its variants. The first variant is the default. */
enum {
  /* The sum over the columns of a concave function of the column's total. Entries are from 0. */
  ALLOT_FEATURES = 1,
  ALLOT_SQRT = 0,
  ALLOT_LOG1P = 1,
  ALLOT_SATURATE = 2, /* x / (1 + x) */

  /* The expected weight of the targets that are reached. Rows are sparse: keys are targets, values probabilities. */
  ALLOT_REACH = 2,

  /* The sum over the reference's rows of each one's best similarity to a pick. */
  ALLOT_FACILITY = 3,
  ALLOT_COSINE = 0,
  ALLOT_RBF = 1,
  ALLOT_PRECOMPUTED = 2, /* a row is its similarities, from 0, and there is no reference */

  /* log det(I + K / noise), where K has the picks' similarities: ALLOT_COSINE, ALLOT_RBF or dot products. */
  ALLOT_DIVERSITY = 4,
  ALLOT_LINEAR = 2,

  /* A row is an experiment for a linear model, and a unit is one run of it. */
  ALLOT_DESIGN = 5,
  ALLOT_CRITERION_A = 0, /* the fall in the sum of the coefficients' variances */
  ALLOT_CRITERION_D = 1  /* the fall in the log of the determinant of their covariance */
};

/* Formats of numbers: double and float. Dense rows are read fastest as floats. */
enum { ALLOT_F64 = 0, ALLOT_F32 = 1 };

/* 96 bytes. A field that the objective does not have must be 0. */
typedef struct {
  uint32_t objective;
  uint32_t variant;
  uint32_t width;            /* the numbers in a row; 0 for sparse rows, which reach must and features may have */
  uint32_t reference_rows;   /* facility */
  allot_pointer reference;   /* facility: reference_rows * width numbers, row by row */
  uint32_t weight_count;
  allot_pointer weights;     /* doubles, 1 by default. facility: one for each reference row. reach: by key, from 0 */
  uint32_t reference_format; /* ALLOT_F64 or ALLOT_F32 */
  double budget;             /* from 0 to 1e15 */
  double cap;                /* the most units of a row, whole or INFINITY: by default 1, and none for reach and design */
  double effort;             /* up to 1000, 1 by default: scales the rows that are held, and the search */
  double noise;              /* diversity and design: 1 by default */
  double bandwidth;          /* ALLOT_RBF: 1 by default */
  double prior;              /* design: the variance of a coefficient beforehand, 1 by default */
  uint64_t reserved[2];
} allot_options;

/* 48 bytes. */
typedef struct {
  uint32_t count;
  uint32_t format;      /* of the values: ALLOT_F64 or ALLOT_F32 */
  allot_pointer values; /* dense: count * width numbers, row by row. Sparse: one for each key, 1 by default */
  allot_pointer starts; /* sparse: count + 1 uint32_t. Row r has the entries from starts[r] up to starts[r + 1] */
  allot_pointer keys;   /* sparse: a uint32_t for each entry, which is its column or its target */
  allot_pointer caps;   /* a double for each row, in place of the run's cap. Here 0 means no units */
  allot_pointer costs;  /* a double above 0 for each row: the cost of one unit, 1 by default */
  allot_pointer ids;    /* a uint64_t for each row. By default, the number of rows that were taken before it */
  uint64_t reserved[2];
} allot_rows;

/* 24 bytes. */
typedef struct {
  uint64_t id;
  double units;
  double gain; /* what they add to the picks before them */
} allot_pick;

/* It and its picks belong to the run, until the next allotSolve or allotClose. Later releases may add fields. */
typedef struct {
  double value;
  double bound; /* no allocation of the rows so far is worth more; INFINITY if nothing is proven */
  double spent;
  uint32_t pick_count;
  allot_pointer picks; /* that many allot_pick */
  allot_pointer note;  /* a warning to show to the user, as text, or 0 */
} allot_result;

#endif
