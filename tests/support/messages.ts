/** What an action prints to standard error through the console, as lines. */
export async function printedBy(action) {
  const lines = [];
  const original = console.error;
  console.error = (line) => lines.push(line);
  try {
    await action();
  } finally {
    console.error = original;
  }
  return lines.join("\n");
}
