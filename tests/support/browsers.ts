// Running a script in a real browser, with no driver: a page on loopback posts its results back.
import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { promisify } from 'node:util';

/** A fresh profile would otherwise call home, and stop a long script. */
const FIREFOX_PREFERENCES = {
  'app.normandy.enabled': false,
  'app.update.enabled': false,
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'dom.max_script_run_time': 0,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disabled': true,
};

const BROWSERS = {
  Chromium: {
    commands: ['chromium', 'chromium-browser', 'google-chrome'],
    args: (profile) => [
      ...'--headless --disable-gpu --disable-quic --no-first-run --disable-sync'.split(' '),
      ...'--disable-background-networking --disable-component-update'.split(' '),
      // Its sandbox does not start for root, as in a container.
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
      `--user-data-dir=${profile}`,
    ],
  },
  Firefox: {
    commands: ['firefox-esr', 'firefox'],
    args(profile) {
      const lines = Object.entries(FIREFOX_PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
      writeFileSync(join(profile, 'user.js'), lines.join(''));
      return ['--headless', '--no-remote', '--profile', profile];
    },
  },
};

/** `{ command, version }` of an installed browser, or nothing. */
export function findBrowser(name) {
  for (const command of BROWSERS[name].commands) {
    const version = spawnSync(command, ['--version'], { encoding: 'utf8' }).stdout?.match(/\d+/)?.[0];
    if (version) return { command, version };
  }
}

const pageFor = (argument) => `<!doctype html><script type="module">
  const post = (path, body) => fetch(path, { method: 'POST', body: JSON.stringify(body) });
  import('./main.js')
    .then(({ main }) => main((result) => post('report', result), ${JSON.stringify(argument)}))
    .then(() => post('done', {}), (error) => post('done', { error: error + '\\n' + error.stack }));
</script>`;

/** Serves `files`, calls `main(report, argument)` of their `main.js` in a browser, and passes on what it reports. */
export async function inBrowser(name, files, argument, report) {
  const { command } = findBrowser(name) ?? {};
  if (!command) throw new Error(`${name} is not installed`);
  const server = createServer(async (request, response) => {
    const path = request.url.slice(1);
    if (path === 'report') report(await json(request));
    if (path === 'done') server.emit('done', await json(request));
    // An isolated page gets a finer clock.
    response.setHeader('Cross-Origin-Opener-Policy', 'same-origin');
    response.setHeader('Cross-Origin-Embedder-Policy', 'require-corp');
    response.setHeader('Content-Type', path === '' ? 'text/html' : 'text/javascript; charset=utf-8');
    response.end(path === '' ? pageFor(argument) : files[path]);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const profile = mkdtempSync(join(tmpdir(), 'cbor-browser-'));
  const args = [...BROWSERS[name].args(profile), `http://127.0.0.1:${server.address().port}/`];
  const browser = spawn(command, args, { stdio: 'ignore', detached: true });
  const exited = once(browser, 'exit').then(() => [{ error: 'it exited early' }]);
  try {
    const [{ error }] = await Promise.race([once(server, 'done'), exited]);
    if (error) throw new Error(`in ${name}: ${error}`);
  } finally {
    if (browser.exitCode === null) process.kill(-browser.pid, 'SIGKILL');
    await exited;
    server.close().closeAllConnections();
    rmSync(profile, { recursive: true, maxRetries: 5 });
  }
}

/** The document of a page on loopback, once its scripts have run in Chromium. */
export async function domOf(url) {
  const profile = mkdtempSync(join(tmpdir(), 'cbor-browser-'));
  try {
    const args = [...BROWSERS.Chromium.args(profile), '--virtual-time-budget=20000', '--dump-dom', url];
    return (await promisify(execFile)(findBrowser('Chromium').command, args)).stdout;
  } finally {
    rmSync(profile, { recursive: true, maxRetries: 5 });
  }
}
