import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export const PROGRAM = join(import.meta.dirname, '../../build/whorl.js');

/** Starts a process. It is killed when the calling test ends. */
export function start(command, args, options = {}) {
  const child = spawn(command, args, options);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = new Promise((resolve) => child.on('close', (status, signal) => resolve({ status, signal, ...output })));
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, output, ended };
}

export const startWhorl = (args, options) => start(process.execPath, [PROGRAM, ...args], options);
export const whorl = (...args) => startWhorl(args).ended;
