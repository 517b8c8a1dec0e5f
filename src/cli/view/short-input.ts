// The bytes of an address are not CBOR, so `--view` looks at the start of its input before it reads that as a stream.
import { CborMajorType } from '../../core/format/enums';
import { majorOf } from '../../core/format/head';

/** No transaction is longer than this, so no address in one is. */
const MAX_ADDRESS_BYTES = 16_384;

/** Only Byron's addresses start like a container, and those are CBOR. So a chain file is never held back. */
const startsLikeContainer = (piece: Uint8Array): boolean =>
  [CborMajorType.Array, CborMajorType.Map, CborMajorType.Tag].includes(majorOf(piece[0]));

export interface PeekedInput {
  /** The first piece of the input. */
  readonly first?: Uint8Array;
  /** The whole input, if it is short and starts in such a way that it may be an address. */
  readonly whole?: Uint8Array;
  /** The whole input once more, from its start. */
  readonly pieces: AsyncGenerator<Uint8Array>;
}

export async function peekShortInput(source: AsyncGenerator<Uint8Array>): Promise<PeekedInput> {
  const taken: Uint8Array[] = [];
  async function* replay(): AsyncGenerator<Uint8Array> {
    try {
      yield* taken;
      yield* source;
    } finally {
      await source.return(undefined);
    }
  }
  let size = 0;
  for (let next; !(next = await source.next()).done;) {
    if (next.value.length === 0) continue;
    taken.push(next.value);
    size += next.value.length;
    if (size > MAX_ADDRESS_BYTES || startsLikeContainer(taken[0])) return { first: taken[0], pieces: replay() };
  }
  return { first: taken[0], whole: size > 0 ? Buffer.concat(taken) : undefined, pieces: replay() };
}
