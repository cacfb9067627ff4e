/* Streams rows from standard input through allot.wasm, which wasm2c has compiled to C. docs/hosts.md describes the calls. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "allot.h"
#include "core.h"
#include "wasm-rt-exceptions.h"
#include "wasm-rt-impl.h"

static const char USAGE[] =
    "usage: native-host features|facility|diversity|design WIDTH BUDGET [f32] < ROWS\n"
    "A row is a line of WIDTH numbers, or with f32 that many raw floats. The first 256 are facility's reference.\n";
enum { BATCH = 256 };

/* The imports. The five calls never use those of "host". */
f64 w2c_math_exp(struct w2c_math* module, f64 x) { return exp(x); }
f64 w2c_math_log(struct w2c_math* module, f64 x) { return log(x); }
f64 w2c_math_log1p(struct w2c_math* module, f64 x) { return log1p(x); }
f64 w2c_math_pow(struct w2c_math* module, f64 x, f64 y) { return pow(x, y); }
u32 w2c_host_createState(struct w2c_host* module) { abort(); }
void w2c_host_dropState(struct w2c_host* module, u32 state) { abort(); }
u32 w2c_host_gains(struct w2c_host* module, u32 question, u32 states) { abort(); }
u32 w2c_host_add(struct w2c_host* module, u32 state, f64 index, f64 held, f64 count) { abort(); }
u32 w2c_host_retained(struct w2c_host* module, f64 index, u32 item) { abort(); }
void w2c_host_released(struct w2c_host* module, f64 index) { abort(); }

static w2c_core core;
static unsigned long long rows_read;

static void* at(allot_pointer pointer) { return w2c_core_memory(&core)->data + pointer; }

static void fail(const char* message) {
  fprintf(stderr, "native-host: after %llu rows: %s\n", rows_read, message);
  exit(1);
}

static void fail_with_error(void) { fail(at(w2c_core_allotError(&core))); }

static allot_pointer allocate(uint32_t bytes) { return w2c_core_allocate(&core, bytes); }

static int read_line(float* row, uint32_t width) {
  static char* line;
  static size_t room;
  if (getline(&line, &room, stdin) < 0) return 0;
  uint32_t count = 0;
  for (char* cell = strtok(line, ", \t\r\n"); cell; cell = strtok(NULL, ", \t\r\n")) {
    char* end;
    if (count == width) fail("a line has too many numbers");
    row[count++] = strtof(cell, &end);
    if (*end) fail("a line has text that is no number");
  }
  if (count < width) fail("a line has too few numbers");
  return 1;
}

static uint32_t read_batch(float* values, uint32_t width, int is_raw) {
  uint32_t count = 0;
  if (is_raw) {
    const size_t row_bytes = sizeof(float) * width, bytes = fread(values, 1, BATCH * row_bytes, stdin);
    if (bytes % row_bytes) fail("the input ends within a row");
    count = bytes / row_bytes;
  } else {
    while (count < BATCH && read_line(values + count * width, width)) count++;
  }
  if (ferror(stdin)) fail("the input cannot be read");
  return count;
}

static void maximize(allot_options options, int is_raw) {
  const allot_pointer stated = allocate(sizeof options), batch = allocate(sizeof(allot_rows));
  allot_rows rows = {.format = ALLOT_F32, .values = allocate(sizeof(float) * BATCH * options.width)};
  rows.count = read_batch(at(rows.values), options.width, is_raw);
  if (options.objective == ALLOT_FACILITY) {
    options.reference = rows.values;
    options.reference_rows = rows.count;
    options.reference_format = ALLOT_F32;
  }
  memcpy(at(stated), &options, sizeof options);
  const uint32_t run = w2c_core_allotOpen(&core, stated);
  if (!run) fail_with_error();

  for (; rows.count > 0; rows.count = read_batch(at(rows.values), options.width, is_raw)) {
    memcpy(at(batch), &rows, sizeof rows);
    if (w2c_core_allotFeed(&core, run, batch) != rows.count) fail_with_error();
    rows_read += rows.count;
  }

  const allot_result* result = at(w2c_core_allotSolve(&core, run));
  const allot_pick* picks = at(result->picks);
  for (uint32_t place = 0; place < result->pick_count; place++) {
    printf("%llu,%.0f,%.17g\n", (unsigned long long)picks[place].id, picks[place].units, picks[place].gain);
  }
  printf("value,%.17g\nbound,%.17g\n", result->value, result->bound);
  if (result->note) fprintf(stderr, "native-host: %s\n", (const char*)at(result->note));
  w2c_core_allotClose(&core, run);
}

static uint32_t objective_named(const char* name) {
  if (!strcmp(name, "features")) return ALLOT_FEATURES;
  if (!strcmp(name, "facility")) return ALLOT_FACILITY;
  if (!strcmp(name, "diversity")) return ALLOT_DIVERSITY;
  return strcmp(name, "design") ? 0 : ALLOT_DESIGN;
}

static double number_in(const char* text) {
  char* end;
  const double number = strtod(text, &end);
  return end > text && !*end ? number : NAN;
}

int main(int count, char** arguments) {
  const int is_raw = count == 5 && !strcmp(arguments[4], "f32");
  const double width = count == 4 || is_raw ? number_in(arguments[2]) : NAN;
  if (!(width >= 1 && width <= 100000 && width == floor(width)) || !objective_named(arguments[1])) {
    fputs(USAGE, stderr);
    return 2;
  }
  wasm_rt_init();
  const wasm_rt_trap_t trap = wasm_rt_impl_try();
  if (trap) fail(wasm_rt_strerror(trap));
  wasm2c_core_instantiate(&core, NULL, NULL);
  const double budget = number_in(arguments[3]);
  maximize((allot_options){.objective = objective_named(arguments[1]), .width = width, .budget = budget}, is_raw);
}
