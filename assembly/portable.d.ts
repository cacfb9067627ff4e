// The core is compiled twice: by asc into the WASM engine, and by the bundler into the TypeScript engine. So it keeps to
// what both read alike: these number types, classes and arrays; no closures, no generators and no division of integers.
type f64 = number;
type i32 = number;
type bool = boolean;
