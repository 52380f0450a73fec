// Checks a file with harper.js and prints a JSON line for each finding, as `trigrammar check --json` does.
import { readFileSync } from "node:fs";
import { LocalLinter } from "harper.js";
import { binary } from "harper.js/binary";

const linter = new LocalLinter({ binary });
const lines = [];
for (const paragraph of readFileSync(process.argv[2], "utf8").split("\n")) {
  if (!paragraph.trim()) continue;
  for (const lint of await linter.lint(paragraph, { language: "plaintext" })) {
    const { start, end } = lint.span();
    const suggestions = lint.suggestions().map((fix) => fix.get_replacement_text());
    lines.push(JSON.stringify({ start, end, message: lint.message(), suggestions }));
  }
}
// On exit Node waits for its WebAssembly optimiser, which nearly doubles a short run and is not Harper's work.
process.stdout.write(lines.join("\n") + "\n", () => process.kill(process.pid, "SIGKILL"));
