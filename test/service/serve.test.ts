import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { serveOnLoopback } from '../../src/service/loopback';
import { createService } from '../../src/service/service';
import { startServer } from '../support/app';
import { scratch } from '../support/environment';
import { startWhorl, whorl } from '../support/program';

/** Unlike `fetch`, this sends the path and the Host header as they are given. */
async function ask(url, path, headers = {}) {
  const [response] = await once(get({ host: '127.0.0.1', port: new URL(url).port, path, headers }), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

async function serveHere() {
  const server = await serveOnLoopback(createService());
  onTestFinished(() => server.close());
  return { ...server, token: new URL(server.url).searchParams.get('token') };
}

test('serve prints one address, on loopback, and refuses a port that is taken', async () => {
  const { server, url } = await startServer(scratch());
  expect(server.output.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{48}\n$/);
  const page = await fetch(url);
  expect(await page.text()).toContain('<title>Whorl</title>');
  expect(page.headers.get('Content-Security-Policy')).toContain("default-src 'self';");

  const { port } = new URL(url);
  if (process.platform === 'linux') {
    const hex = Number(port).toString(16).toUpperCase().padStart(4, '0');
    const tables = ['tcp', 'tcp6'].map((name) => `/proc/${server.child.pid}/net/${name}`).filter(existsSync);
    const listening = new RegExp(`\\w+(?=:${hex} 0+:0000 0A)`, 'g');
    expect(tables.flatMap((table) => readFileSync(table, 'utf8').match(listening) ?? [])).toEqual(['0100007F']);
  }
  expect(await whorl('serve', '--port', port)).toMatchObject({ status: 2, stderr: expect.stringContaining('--port') });
});

test('a request needs the token, in the address, a header or the cookie that the address sets', async () => {
  const { url, token } = await serveHere();
  for (const path of [
    '/',
    '/api/presets',
    '/api/presets?token=',
    `/api/presets?token=${'0'.repeat(48)}`,
    '/?token=%C3%A9',
  ])
    expect((await ask(url, path)).status, path).toBe(401);
  const [cookie] = (await ask(url, `/?token=${token}`)).headers['set-cookie'];
  expect(cookie).toMatch(/HttpOnly; SameSite=Strict/);
  for (const headers of [{ Cookie: cookie.split(';')[0] }, { Authorization: `Bearer ${token}` }])
    expect((await ask(url, '/api/presets', headers)).status).toBe(200);
});

test('a foreign Host or Origin is refused even with the token, and the near end of a tunnel is not', async () => {
  const { url, token } = await serveHere();
  const statusWith = async (headers) => (await ask(url, `/api/presets?token=${token}`, headers)).status;
  for (const headers of [
    { Host: 'foreign.example' },
    { Host: 'localhost.foreign.example' },
    { Origin: 'http://foreign.example' },
    { Origin: 'null' },
    { Host: 'localhost:8000', Origin: 'http://localhost:8001' },
    { 'Sec-Fetch-Site': 'same-site' },
  ])
    expect(await statusWith(headers), JSON.stringify(headers)).toBe(403);
  expect(await statusWith({ Host: 'localhost:8000', Origin: 'http://localhost:8000' })).toBe(200);
});

test('only the files of the page are served', async () => {
  const { url, token } = await serveHere();
  for (const path of ['/package.json', '/assets/../../../package.json', '/assets/..%2F..%2F..%2Fpackage.json'])
    expect((await ask(url, `${path}?token=${token}`)).status, path).toBe(404);
  expect((await ask(url, `/api/presets/picture?name=../../build/icon&token=${token}`)).status).toBe(400);
});

test.for([
  [['chek', 'case.toml'], /unknown command 'chek'\n\(Did you mean check\?\)/],
  [['rnu', 'taylor-green', '--out', 'x'], /unknown command 'rnu'/],
  [['nonsense'], /unknown command 'nonsense'/],
  [['absent.toml'], /nothing at absent\.toml/],
  [['serve', 'absent'], /nothing at absent/],
])('whorl %s is bad input', async ([args, message]) => {
  expect(await whorl(...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

/** `whorl PATH` on a desktop whose Electron and browser are scripts. */
function openWithElectron(script) {
  const home = scratch();
  const programs = { electron: script, 'xdg-open': 'echo "$1" > browser.txt' };
  for (const [name, body] of Object.entries(programs))
    writeFileSync(join(home, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  const env = {
    PATH: home,
    WHORL_HOME: home,
    ELECTRON_OVERRIDE_DIST_PATH: home,
    DISPLAY: 'test',
    ELECTRON_RUN_AS_NODE: '1',
  };
  return { home, ...startWhorl(['.'], { cwd: home, env }) };
}

test.runIf(process.platform === 'linux')('a path is handed to Electron, which is not told to be Node', async () => {
  const { home, ended } = openWithElectron('echo "$2|$ELECTRON_RUN_AS_NODE"');
  expect(await ended).toMatchObject({ status: 0, stdout: `${home}|\n`, stderr: '' });
});

test.runIf(process.platform === 'linux')(
  'if Electron cannot start, the browser gets an address for one visit',
  async () => {
    const { home, output } = openWithElectron('echo "libgtk-3.so.0: not found" >&2; exit 127');
    const file = join(home, 'browser.txt');
    const given = await vi.waitUntil(() => existsSync(file) && readFileSync(file, 'utf8').trim(), { timeout: 30_000 });
    expect([(await fetch(given)).status, (await fetch(given)).status]).toEqual([200, 401]);
    expect(output.stderr).toContain('Electron did not start (libgtk-3.so.0: not found)');
    expect((await fetch(output.stdout.trim())).status).toBe(200);
  },
);
