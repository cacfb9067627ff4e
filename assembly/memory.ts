export function trap(a: usize,b: usize,c: u32,d: u32): void { unreachable(); }
