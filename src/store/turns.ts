/** Hands out one turn at a time. Each caller gets the function that ends its turn. */
export function turns(): () => Promise<() => void> {
  let last: Promise<void> = Promise.resolve();
  return () =>
    new Promise((start) => {
      last = last.then(() => new Promise((end) => start(end)));
    });
}
