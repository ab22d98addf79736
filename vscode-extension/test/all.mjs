// The entry of `scripts/test vscode`. As one process, the files share one VS Code.
import "./findInFile.test.mjs";
import "./replace.test.mjs";
import "./findInWorkspace.test.mjs";
import "./panelInput.test.mjs";
import "./panelHabits.test.mjs";
import "./occurrences.test.mjs";
import "./server.test.mjs";
import "./tools.test.mjs";
import "./editResults.test.mjs";
import "./trustedEdits.test.mjs";
import "./random.test.mjs";
