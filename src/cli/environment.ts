import type { Sink } from './output';
import type { Terminal } from './terminal';

/** All that the command knows of the world but files. */
export interface Environment {
  readonly stdin: AsyncIterable<Buffer> | Terminal;
  readonly stdout: Sink;
  readonly stderr: Sink;
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly version: string;
}
