// The Cardano SDK on our reader in Next.js, built for real and opened in a browser.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { domOf } from '../support/browsers';
import { output } from '../support/programs';
import { PROGRAMS, REPLACED, UNCHANGED } from './sdk-app';
import { installTarball, scratchFolder, writeFiles } from './support';

const app = scratchFolder();
const NEXT = join(app, 'node_modules/next/dist/bin/next');
const env = { ...process.env, NODE_ENV: 'production', NEXT_TELEMETRY_DISABLED: '1' };

const PROGRAM = PROGRAMS.import('@cardano-sdk/core');
/** Each of these has the SDK under it, and Mesh a libsodium of its own. Only our class has hasNext. */
const UNDER = `import { CborReader } from '@blaze-cardano/core'; import { Serialization as Mesh } from '@meshsdk/core-cst';
  const areOurs = [CborReader, Mesh.CborReader].map((reader) => 'hasNext' in reader.prototype).join();`;
const WITH = (config) =>
  `import { withCborReader } from 'cbor-reader/plugins'; export default withCborReader(${config});`;

beforeAll(() => {
  installTarball(app);
  // Turbopack follows no link out of the project, so these are installed.
  output(
    app,
    'npm',
    'install',
    'next@16',
    'react@19',
    'react-dom@19',
    '@cardano-sdk/core@0.46',
    '@blaze-cardano/core',
    '@meshsdk/core-cst',
  );
  writeFiles(app, {
    'app/layout.js': 'export default ({ children }) => <html><body>{children}</body></html>;',
    'app/page.js': `${PROGRAM} ${UNDER} import Client from './client';
      export default () => <><p>{'server:' + report}</p><p>{'server under:' + areOurs}</p><Client /></>;`,
    'app/client.js': `'use client'; import { useEffect, useState } from 'react'; ${PROGRAM} ${UNDER}
      export default function Client() {
        const [isLive, setLive] = useState(false);
        useEffect(() => setLive(true), []);
        return isLive && <><p>{'client:' + report}</p><p>{'client under:' + areOurs}</p></>;
      }`,
    'pages/api/report.js': `${PROGRAM} export default (request, response) => response.send(report);`,
    'pages/api/under.js': `${UNDER} export default (request, response) => response.send(areOurs);`,
  });
}, 600_000);

function build(config, flags = [], more = {}) {
  rmSync(join(app, '.next'), { recursive: true, force: true });
  writeFiles(app, { 'next.config.mjs': config });
  const { status, stdout, stderr } = spawnSync(process.execPath, [NEXT, 'build', ...flags], {
    cwd: app,
    env: { ...env, ...more },
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stdout + stderr);
  return stderr;
}

/** What the App Router's server and client, and the Pages Router's server, say of the SDK and of Blaze's and Mesh's. */
async function reports() {
  const server = spawn(process.execPath, [NEXT, 'start', '--hostname', '127.0.0.1', '--port', '0'], { cwd: app, env });
  try {
    let url;
    for await (const line of createInterface(server.stdout)) {
      url ??= /http:\/\/127\.0\.0\.1:\d+/.exec(line)?.[0];
      if (line.includes('Ready')) break;
    }
    const page = await domOf(url);
    const inPage = ['server', 'client', 'server under', 'client under'].map(
      (side) => new RegExp(`<p>${side}:(.*?)</p>`).exec(page)?.[1],
    );
    const routes = ['report', 'under'].map(async (route) => (await fetch(`${url}/api/${route}`)).text());
    return [...inPage, ...(await Promise.all(routes))].map((report) => `${report}\n`);
  } finally {
    server.kill();
    await once(server, 'exit');
  }
}

const everywhere = (ofSdk, under) => [ofSdk, ofSdk, under, under, ofSdk, under];

test("Node's flag alone changes nothing that is bundled, and warns", async () => {
  expect(build('export default {};', [], { NODE_OPTIONS: '--import cbor-reader/register' })).toContain(
    'withCborReader',
  );
  expect(await reports()).toEqual(everywhere(UNCHANGED, 'false,false\n'));
}, 600_000);

test.each([
  ['Turbopack', [], '{}'],
  ['webpack', ['--webpack'], 'async () => ({})'],
])(
  'withCborReader gives the class and its exceptions to server and client, with %s',
  async (_, flags, config) => {
    expect(build(WITH(config), flags)).not.toContain('cbor-reader');
    expect(await reports()).toEqual(everywhere(REPLACED, 'true,true\n'));
  },
  600_000,
);

test.each(['@cardano-sdk/core', '@blaze-cardano/core'])('%s, if left to Node, gets a warning', (name) => {
  writeFiles(app, { 'next.config.mjs': WITH(`{ serverExternalPackages: ['${name}'] }`) });
  expect(spawnSync(process.execPath, ['next.config.mjs'], { cwd: app, encoding: 'utf8' }).stderr).toContain(
    'serverExternalPackages',
  );
});
