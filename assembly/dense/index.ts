// Exports for work on many vectors at once.
export {};
