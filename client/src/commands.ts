/** The commands of the palette, of the status bar's menu and of the walkthrough. */
import { commands, Uri, ViewColumn, window, workspace, type Location, type WorkspaceFolder } from 'vscode';
import type { LanguageClient, Location as ServerLocation } from 'vscode-languageclient/node';
import { ASSUMPTIONS } from '../../server/src/lsp/protocol';

/** With nothing set it changes nothing, so that a folder of separate programs is not linked into one. */
const CONFIGURATION = `{
  // The files of one program. Without this, each open file is analysed alone.
  // "sources": ["src/**/*.c"],
  // "include": ["include"],
  // "defines": ["STM32F405xx"],

  // Where a run starts, if not at main.
  // "init": "controller_init",
  // "step": "controller_step",

  // Ticks a second, and how long the program must run.
  // "tick-rate": 100,
  // "max-clock": "10h",

  // The ranges of values from outside.
  // "input": ["read_gyro() in [-2000, 2000]"],

  "version": 1
}
`;

const MENU = [
  { label: '$(warning) Show the problems', command: 'workbench.actions.view.problems' },
  { label: '$(checklist) Show what the proof takes on trust', command: 'driftbound.showAssumptions' },
  { label: '$(json) Open or create driftbound.json', command: 'driftbound.createConfiguration' },
  { label: '$(gear) Open the settings', command: 'workbench.action.openSettings', argument: 'driftbound' },
  { label: '$(output) Show the log', command: 'driftbound.showLog' },
  { label: '$(debug-restart) Restart the server', command: 'driftbound.restart' },
];

export async function showMenu(): Promise<void> {
  const choice = await window.showQuickPick(MENU, { title: 'Driftbound' });
  if (choice) await commands.executeCommand(choice.command, choice.argument);
}

async function chooseFolder(): Promise<WorkspaceFolder | undefined> {
  const active = window.activeTextEditor && workspace.getWorkspaceFolder(window.activeTextEditor.document.uri);
  const folders = workspace.workspaceFolders ?? [];
  if (folders.length === 0) void window.showErrorMessage('Open a folder first: driftbound.json goes at its top.');
  return active ?? (folders.length > 1 ? window.showWorkspaceFolderPick() : folders.at(0));
}

/** An existing file is only opened. */
export async function createConfiguration(): Promise<void> {
  const folder = await chooseFolder();
  if (!folder) return;
  const file = Uri.joinPath(folder.uri, 'driftbound.json');
  await workspace.fs.stat(file).then(undefined, () => workspace.fs.writeFile(file, Buffer.from(CONFIGURATION)));
  await window.showTextDocument(file);
}

/** As an untitled copy, to be edited freely. */
export async function openExample(extension: Uri): Promise<void> {
  const bytes = await workspace.fs.readFile(Uri.joinPath(extension, 'examples', 'uptime.c'));
  const content = Buffer.from(bytes)
    .toString()
    .replace(/ *\/\/ expect:.*/g, '');
  await window.showTextDocument(await workspace.openTextDocument({ language: 'c', content }), {
    viewColumn: ViewColumn.Beside,
  });
}

export async function explain(extension: Uri, code: string): Promise<void> {
  const section = Uri.joinPath(extension, 'docs', 'alarms.md').with({ fragment: code });
  await commands.executeCommand('markdown.showPreviewToSide', section);
}

export async function select({ uri, range }: Location): Promise<void> {
  await window.showTextDocument(uri, { selection: range });
}

export async function showAssumptions(client: LanguageClient): Promise<void> {
  const uri = window.activeTextEditor?.document.uri.toString();
  const found =
    uri && (await client.sendRequest<{ location: ServerLocation; message: string }[] | null>(ASSUMPTIONS, { uri }));
  if (!found || found.length === 0) {
    void window.showInformationMessage(
      found ? 'This program adds no assumptions of its own.' : 'This document is not analysed.',
    );
    return;
  }
  const items = found.map(({ location, message }) => {
    const place = client.protocol2CodeConverter.asLocation(location);
    return { label: `${workspace.asRelativePath(place.uri)}:${place.range.start.line + 1}`, detail: message, place };
  });
  const choice = await window.showQuickPick(items, { title: 'What the proof takes on trust', matchOnDetail: true });
  if (choice) await select(choice.place);
}
