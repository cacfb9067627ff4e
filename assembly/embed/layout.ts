// The structs of allot.h, field for field. They lie in blocks that the collector does not know.

export enum Named {
  Features = 1,
  Reach = 2,
  Facility = 3,
  Diversity = 4,
  Design = 5,
}

export enum Format {
  F64 = 0,
  F32 = 1,
}

@unmanaged
export class Options {
  objective: u32;
  variant: u32;
  width: u32;
  referenceRows: u32;
  reference: usize;
  weightCount: u32;
  weights: usize;
  referenceFormat: u32;
  budget: f64;
  cap: f64;
  effort: f64;
  noise: f64;
  bandwidth: f64;
  prior: f64;
  reserved: u64;
  alsoReserved: u64;
}

@unmanaged
export class Rows {
  count: u32;
  format: u32;
  values: usize;
  starts: usize;
  keys: usize;
  caps: usize;
  costs: usize;
  ids: usize;
  reserved: u64;
  alsoReserved: u64;
}

@unmanaged
export class Result {
  value: f64;
  bound: f64;
  spent: f64;
  pickCount: u32;
  picks: usize;
  note: usize;
}

@unmanaged
export class Picked {
  id: u64;
  units: f64;
  gain: f64;
}

export function bytesOf(format: u32): u32 {
  return format === Format.F32 ? 4 : 8;
}

export function numberAt(list: usize, place: usize, format: u32 = Format.F64): f64 {
  return format === Format.F32 ? f64(load<f32>(list + 4 * place)) : load<f64>(list + 8 * place);
}

export function wholeAt(list: usize, place: usize): u32 {
  return load<u32>(list + 4 * place);
}
