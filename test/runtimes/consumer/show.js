/** Does the work that the address names, or starts the worker, and shows the outcome as JSON. */
export async function show(works, startWorker) {
  const worker = () =>
    new Promise((resolve, reject) => {
      Object.assign(startWorker(), { onmessage: ({ data }) => resolve(data), onerror: reject });
    });
  const output = document.createElement('output');
  try {
    output.textContent = JSON.stringify(await { ...works, worker }[location.search.slice(1)]());
  } catch (error) {
    output.textContent = JSON.stringify({ failure: error.message ?? 'a script did not load' });
  }
  document.body.append(output);
}
