// The files in this folder are compiled twice: by TypeScript, and by AssemblyScript into the core. So they keep to
// what both read alike: these number types, classes and typed arrays; no closures, and no division of integers.
type f64 = number;
type i32 = number;
type bool = boolean;
