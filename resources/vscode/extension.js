// Starts "trigrammar lsp" for the languages that activate the extension.

const { homedir } = require("os");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { activationEvents } = require("./package.json");

let client;

async function start(fileEvents) {
  const settings = vscode.workspace.getConfiguration("trigrammar");
  const command = settings.get("path");
  const args = settings.get("neural") ? ["lsp", "--neural"] : ["lsp"];
  const languages = activationEvents.map((event) => event.replace("onLanguage:", ""));
  // Windows looks for a command in the working folder first, so that must not be the workspace.
  client = new LanguageClient("trigrammar", "Trigrammar", { command, args, options: { cwd: homedir() } }, {
    documentSelector: languages.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme }))),
    initializationOptions: { hints: settings.get("hints"), completions: settings.get("completions") },
    synchronize: { configurationSection: "trigrammar", fileEvents },
  });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(
      `“${command} ${args.join(" ")}” did not start. Install Trigrammar, or set trigrammar.path to its command. ` +
        "The Output panel has the details.",
    );
  }
}

async function deactivate() {
  if (client?.isRunning()) await client.stop();
}

async function activate(context) {
  const projectFiles = vscode.workspace.createFileSystemWatcher("**/{trigrammar.toml,trigrammar-words.txt}");
  const restarting = vscode.workspace.onDidChangeConfiguration(async (change) => {
    if (change.affectsConfiguration("trigrammar.path") || change.affectsConfiguration("trigrammar.neural")) {
      await deactivate();
      await start(projectFiles);
    }
  });
  context.subscriptions.push(projectFiles, restarting);
  await start(projectFiles);
}

module.exports = { activate, deactivate };
