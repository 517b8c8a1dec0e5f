import type { Sink } from './output';
import type { Terminal } from './terminal';

/** The command's access to its process, which tests replace. Files are accessed directly. */
export interface Environment {
  readonly stdin: AsyncIterable<Buffer> | Terminal;
  readonly stdout: Sink;
  readonly stderr: Sink;
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly version: string;
}
