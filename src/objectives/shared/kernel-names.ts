/** A WASM kernel's number is its place here. assembly/objectives/registry.ts is the other side. */
export const KERNELS: readonly string[] = [
  'callbacks',
  'reach',
  'curves',
  'features',
  'sparseFeatures',
  'facility',
  'rbfDiversity',
  'linearDiversity',
  'design',
  'score',
  'mix',
  'reachAtLeast',
  'weightedFacility',
];
