export function whyUnavailable(): Error | undefined {
  return new Error('the core is not built');
}
